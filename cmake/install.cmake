# "cmake --install --prefix" may change the prefix, so the rest is decided at install time.
install(CODE "
    set(source_dir [[${CMAKE_SOURCE_DIR}]])
    set(build_dir [[${CMAKE_BINARY_DIR}]])
    set(plugin [[$<TARGET_FILE:gmm_rau>]])
    set(series_folders [[${wireshark_series_folders}]])
    set(system_plugin_dir [[${wireshark_plugin_dir}]])
    set(system_data_dir [[${wireshark_data_dir}]])
    include([[${CMAKE_CURRENT_LIST_DIR}/install_steps.cmake]])
")

add_custom_target(uninstall
    COMMAND ${CMAKE_COMMAND} -Dbuild_dir=${CMAKE_BINARY_DIR} -P ${CMAKE_CURRENT_LIST_DIR}/uninstall.cmake
    VERBATIM)
