"""What the command was built with. CMake fills this in."""

VERSION = "@PROJECT_VERSION@"
WIRESHARK_SERIES = "@wireshark_series@"
SYSTEM_PLUGIN_DIR = "@wireshark_plugin_dir@"
