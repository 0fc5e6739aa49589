# Finds Wireshark through pkg-config or, failing that, its CMake package. Gives the target wireshark_libraries,
# wireshark_series ("4.0"), the names of its plugin folder in wireshark_series_folders, and the system's
# wireshark_plugin_dir and wireshark_data_dir.
add_library(wireshark_libraries INTERFACE)
find_package(PkgConfig)
if(PKG_CONFIG_FOUND AND NOT Wireshark_DIR)
    pkg_check_modules(wireshark IMPORTED_TARGET wireshark>=4.0)
endif()

if(wireshark_FOUND)
    target_link_libraries(wireshark_libraries INTERFACE PkgConfig::wireshark wiretap)
    target_link_directories(wireshark_libraries INTERFACE ${wireshark_LIBRARY_DIRS}) # for wiretap, which it does not name
    pkg_get_variable(plugin_root wireshark plugindir)
    set(version ${wireshark_VERSION})
    set(wireshark_data_dir ${wireshark_PREFIX}/share/wireshark)
else()
    find_package(Wireshark 4.0 CONFIG)
    if(NOT Wireshark_FOUND)
        message(FATAL_ERROR "The headers of Wireshark 4.0 or later were not found. Wireshark.app 4.0 has none: build and "
                            "install Wireshark's source of the same series, and give -DWireshark_DIR.")
    endif()
    target_link_libraries(wireshark_libraries INTERFACE epan wiretap)
    set(plugin_root ${Wireshark_PLUGIN_INSTALL_DIR})
    set(version ${Wireshark_VERSION})
    set(wireshark_data_dir ${Wireshark_INSTALL_PREFIX}/share/wireshark)
endif()
string(REGEX MATCH "^[0-9]+\\.[0-9]+" wireshark_series ${version})
set(wireshark_plugin_dir ${plugin_root}/epan)
set(wireshark_series_folders ${wireshark_series})
if(APPLE)
    string(REPLACE . - in_bundle ${wireshark_series}) # as Wireshark.app has it
    list(APPEND wireshark_series_folders ${in_bundle})
endif()

# Not every Wireshark names GLib among its own requirements.
if(PKG_CONFIG_FOUND)
    pkg_check_modules(glib REQUIRED IMPORTED_TARGET glib-2.0)
    target_link_libraries(wireshark_libraries INTERFACE PkgConfig::glib)
endif()
