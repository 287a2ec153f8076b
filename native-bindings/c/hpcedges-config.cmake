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
  unset(_hpcedges_prefix)
endif()
