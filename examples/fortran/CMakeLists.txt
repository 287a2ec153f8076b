cmake_minimum_required(VERSION 3.15)
project(piston Fortran)

find_package(hpcedges REQUIRED)
add_executable(piston piston.f90)
target_link_libraries(piston PRIVATE hpcedges::fortran)
