# The gmm-rau command, as one executable Python archive beside the plugin.
find_program(PYTHON python3)
if(NOT PYTHON)
    message(STATUS "Building without python3: there will be no gmm-rau command")
    return()
endif()

# The system's own Python is the one that sees the system's packages, and that every user may run.
set(interpreter "/usr/bin/env python3")
if(EXISTS /usr/bin/python3)
    set(interpreter /usr/bin/python3)
endif()
set(GMM_RAU_INTERPRETER ${interpreter} CACHE STRING "What runs the gmm-rau command")
separate_arguments(interpreter_words UNIX_COMMAND ${GMM_RAU_INTERPRETER})
add_custom_command(
    OUTPUT gmm-rau
    # Python keeps no cache for an archive. Another version of it passes over these and reads the source.
    COMMAND ${interpreter_words} -m compileall -q -f -b --invalidation-mode unchecked-hash -s command command
    COMMAND ${PYTHON} -m zipapp command -m gmm_rau_command.main:main -p ${GMM_RAU_INTERPRETER} -o gmm-rau
    COMMAND chmod a+rx gmm-rau
    DEPENDS ${staged}
    VERBATIM)
foreach(shell bash zsh)
    add_custom_command(
        OUTPUT completion.${shell}
        COMMAND ${PYTHON} -B ${CMAKE_SOURCE_DIR}/command/completion.py ${shell} completion.${shell}
        DEPENDS ${staged} command/completion.py
        VERBATIM)
endforeach()
add_custom_target(command_archive ALL DEPENDS gmm-rau completion.bash completion.zsh)

set(GMM_RAU_ZSH_DIR share/zsh/site-functions CACHE STRING "Where zsh's completion goes, under the prefix")
set(bash_dir share/bash-completion/completions)
# New folders are for all to read, whatever root's umask.
foreach(folder bin share/man/man1 ${bash_dir} ${GMM_RAU_ZSH_DIR})
    install(CODE "execute_process(COMMAND sh -c [[umask 022; mkdir -p \"$0\"]] \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${folder}\")")
endforeach()
install(PROGRAMS ${CMAKE_BINARY_DIR}/gmm-rau TYPE BIN)
install(FILES command/gmm-rau.1 DESTINATION share/man/man1)
install(FILES ${CMAKE_BINARY_DIR}/completion.bash DESTINATION ${bash_dir} RENAME gmm-rau)
install(FILES ${CMAKE_BINARY_DIR}/completion.zsh DESTINATION ${GMM_RAU_ZSH_DIR} RENAME _gmm-rau)
