"""The tests that scripts/test-in-wine skips, and why."""
from fnmatch import fnmatchcase

# A reason, and its tests: the file's name and the test's, as patterns.
SKIPPED = {
    "valgrind runs only programs of Linux": ["robustness::valgrind_finds_nothing_of_ours*"],
    "the Osmocom daemons run only on Linux; their recordings are read": [
        "osmocom::an_attach_*", "osmocom::gea3_*", "osmocom::a*_subscriber_*", "osmocom::a_wrong_response_*"],
    "this tshark.exe is built without Lua": ["carriers::lua_*"],
    "it builds the ciphers for Linux; test_deciphering.py runs those of the DLL": ["own_ciphers::*"],
    "it installs in the ways of Unix; test_windows_install.py has those of Windows": [
        "install::install_for_*", "install::a_demo_under_sudo_*", "install::roots_own_*", "install::an_install_with_sudo_*",
        "install::a_command_off_the_path_*", "install::uninstall_*"],
    "it is about the rights of Unix": ["command::a_private_temporary_folder", "folders::what_cannot_be_read_is_named"],
    "Windows has no such signal; test_windows.py interrupts and kills the command": [
        "endings::a_signal_ends_*", "endings::nohup_*", "watch::the_two_signals_*"],
    "it needs a device, a named pipe or a limit of Unix; test_windows.py has the pipes of Windows": [
        "output::a_pipe_stays_one", "output::a_write_that_fails_*", "output::a_place_that_cannot_be_written?/dev/full*"],
    "Wine itself does not start with a closed descriptor": ["endings::a_stream_that_fails*Bad file?"],
    "the zip holds the page's libraries": ["page::only_the_page_needs_its_libraries"],
    "bash and zsh are shells of Unix, and the zip has no completion": ["completion::*"],
    "promtool is not in the chroot": ["live_figures::the_metrics_count_*", "live_figures::the_recipes_rule_*"],
    "it needs a terminal of Unix": ["command::a_long_run_shows_progress_*"],
    "it measures a process of Unix, which here is only the launcher": ["watch::memory_stays_flat"],
    "Wine shows a symbolic link as a plain file": ["folders::links_are_followed_once"],
    "Wine cannot tell which file an inherited descriptor is; test_windows.py redirects with cmd": [
        "output::what_is_not_replaced?standard input?"],
    "dumpcap.exe needs Npcap; test_windows.py has a stand-in": ["watch::a_source_that_fails?arguments[12]-*"],
    "Wireshark 4.0 for Windows takes no other data folder than its own": ["configuration::frames_that_do_not_reach_*"],
}


def reason_to_skip(nodeid):
    name = nodeid.partition("/test_")[2].replace(".py::test_", "::", 1)
    return next((reason for reason, patterns in SKIPPED.items() if any(fnmatchcase(name, each) for each in patterns)), None)
