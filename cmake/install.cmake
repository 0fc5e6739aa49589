# Wireshark looks for plugins and profiles only in its own folders and the user's. So the prefix, which
# "cmake --install --prefix" may change, decides between them at install time.
install(CODE "
    set(plugin_dir \"\${CMAKE_INSTALL_PREFIX}/lib/wireshark/plugins/${wireshark_series}/epan\")
    set(data_dir \"\${CMAKE_INSTALL_PREFIX}/share/wireshark\")
    if(CMAKE_INSTALL_PREFIX MATCHES \"^/usr(/local)?/?$\")
        set(plugin_dir \"${wireshark_plugin_dir}\")
        set(data_dir \"${wireshark_data_dir}\")
    elseif(CMAKE_INSTALL_PREFIX STREQUAL \"\$ENV{HOME}/.local\")
        set(data_dir \"\$ENV{HOME}/.config/wireshark\")
        if(NOT \"\$ENV{XDG_CONFIG_HOME}\" STREQUAL \"\")
            set(data_dir \"\$ENV{XDG_CONFIG_HOME}/wireshark\")
        endif()
    endif()
    file(INSTALL \"$<TARGET_FILE:gmm_rau>\" DESTINATION \"\${plugin_dir}\")
    file(INSTALL \"${CMAKE_SOURCE_DIR}/profile/\" DESTINATION \"\${data_dir}/profiles/GMM-RAU\")
")
