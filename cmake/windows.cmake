# For Windows, "cmake --install --prefix FOLDER" lays out what a zip holds. Its install.cmd puts each part where Wireshark
# looks for it, which is nowhere below a prefix.
add_executable(launcher windows/launcher.c)
set_target_properties(launcher PROPERTIES OUTPUT_NAME gmm-rau)
target_compile_options(launcher PRIVATE $<TARGET_PROPERTY:plugin_code,INTERFACE_COMPILE_OPTIONS>)
configure_file(windows/__main__.py command/__main__.py COPYONLY)
configure_file(windows/install.cmd install.cmd @ONLY NEWLINE_STYLE CRLF)

install(TARGETS gmm_rau launcher DESTINATION .)
install(FILES ${CMAKE_BINARY_DIR}/install.cmd README.md DESTINATION .)
install(DIRECTORY ${CMAKE_BINARY_DIR}/command captures docs profile DESTINATION . PATTERN __pycache__ EXCLUDE)
install(FILES COPYING DESTINATION licences RENAME gmm-rau.txt)
install(CODE [[message(STATUS "To install it for this user, run ${CMAKE_INSTALL_PREFIX}/install.cmd")]])
