# Defines the target hpcedges::hpcedges. The archive may be unpacked anywhere.
if(NOT TARGET hpcedges::hpcedges)
  get_filename_component(_hpcedges_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(hpcedges::hpcedges SHARED IMPORTED)
  set_target_properties(hpcedges::hpcedges PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${_hpcedges_prefix}/include"
    IMPORTED_LOCATION "${_hpcedges_prefix}/lib/${CMAKE_SHARED_LIBRARY_PREFIX}hpcedges${CMAKE_SHARED_LIBRARY_SUFFIX}")
  if(WIN32)
    set_target_properties(hpcedges::hpcedges PROPERTIES IMPORTED_IMPLIB "${_hpcedges_prefix}/lib/hpcedges.lib")
  endif()
  file(GLOB _hpcedges_files "${_hpcedges_prefix}/lib/*hpcedges*${CMAKE_SHARED_LIBRARY_SUFFIX}*")
  set_target_properties(hpcedges::hpcedges PROPERTIES HPCEDGES_RUNTIME_FILES "${_hpcedges_files}")
  unset(_hpcedges_files)
  unset(_hpcedges_prefix)
endif()

# Compilers do not share their module files, so hpcedges::fortran is built from source, if Fortran is enabled.
if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET hpcedges::fortran)
  add_library(hpcedges_fortran STATIC EXCLUDE_FROM_ALL "${CMAKE_CURRENT_LIST_DIR}/../../../include/hpcedges.f90")
  set_target_properties(hpcedges_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/hpcedges_modules" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(hpcedges_fortran PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/hpcedges_modules")
  target_link_libraries(hpcedges_fortran PUBLIC hpcedges::hpcedges)
  add_library(hpcedges::fortran ALIAS hpcedges_fortran)
endif()

# Installs the library with its cores, which it loads from its own folder and which CMake cannot see as dependencies.
function(hpcedges_install destination)
  get_target_property(files hpcedges::hpcedges HPCEDGES_RUNTIME_FILES)
  install(PROGRAMS ${files} DESTINATION "${destination}")
endfunction()
