# Copies the source of the gmm-rau command into the build, and fills in built.py. `staged` lists the copies.
set(staging ${CMAKE_BINARY_DIR}/command/gmm_rau_command)
set(source ${CMAKE_SOURCE_DIR}/command/gmm_rau_command)
file(GLOB_RECURSE modules RELATIVE ${source} CONFIGURE_DEPENDS ${source}/*.py)
file(REMOVE_RECURSE ${staging}) # a module that has moved must not stay in the archive
foreach(name ${modules})
    configure_file(${source}/${name} ${staging}/${name} @ONLY)
    list(APPEND staged ${staging}/${name})
endforeach()
foreach(name report/page.html report/page.css)
    configure_file(${source}/${name} ${staging}/${name} COPYONLY)
    list(APPEND staged ${staging}/${name})
endforeach()
