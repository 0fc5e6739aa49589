/* gmm-rau.exe: runs the command with the user's Python. A batch file would mangle filters, and ask after each Ctrl-C.
 */
#include <stdbool.h>
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

#define COULD_NOT_RUN 2
#define LONGEST 32768 /* a path, a variable or a command line */

static wchar_t python[LONGEST], folder[LONGEST], line[LONGEST];

static int fail(const char *reason)
{
    fprintf(stderr, "gmm-rau: %s\n", reason);
    return COULD_NOT_RUN;
}

/* Only on the PATH, since the present folder may hold anybody's files. */
static bool find_python(void)
{
    static wchar_t path[LONGEST];
    return GetEnvironmentVariableW(L"PATH", path, LONGEST) &&
           (SearchPathW(path, L"py.exe", NULL, LONGEST, python, NULL) ||
            SearchPathW(path, L"python.exe", NULL, LONGEST, python, NULL));
}

static bool has_command(void)
{
    return swprintf(line, LONGEST, L"%ls\\command\\gmm_rau_command", folder) > 0 &&
           GetFileAttributesW(line) != INVALID_FILE_ATTRIBUTES;
}

/* The launcher's own, or that of install.cmd, which puts a copy of the launcher on the PATH. */
static bool find_folder(void)
{
    wchar_t *name = GetModuleFileNameW(NULL, folder, LONGEST) ? wcsrchr(folder, L'\\') : NULL;
    if (name)
        *name = L'\0';
    return (name && has_command()) ||
           (ExpandEnvironmentStringsW(L"%LOCALAPPDATA%\\Programs\\gmm-rau", folder, LONGEST) && has_command());
}

/* As they were given, with their quotes. */
static const wchar_t *arguments(void)
{
    const wchar_t *at = GetCommandLineW();
    for (bool quoted = false; *at && (quoted || (*at != L' ' && *at != L'\t')); at++)
        quoted = quoted != (*at == L'"');
    return at;
}

/* Python gets the event too, and decides. */
static BOOL WINAPI ignore_event(DWORD event)
{
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

/* Python ends if the launcher is killed. Its children do not, so that one can tidy up. */
static void tie_to_launcher(HANDLE process)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
        .BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK};
    HANDLE job = CreateJobObjectW(NULL, NULL);
    if (SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits))
        AssignProcessToJobObject(job, process);
}

int main(void)
{
    if (!find_python())
        return fail("Python is not installed, or not on the PATH; this needs version 3.10 or later");
    if (!find_folder())
        return fail("its folder \"command\" is missing; unpack the whole zip, and run install.cmd");
    if (swprintf(line, LONGEST, L"\"%ls\" \"%ls\\command\"%ls", python, folder, arguments()) < 0)
        return fail("the command line is too long");

    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
                          .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                          .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
    PROCESS_INFORMATION child;
    SetConsoleCtrlHandler(ignore_event, TRUE);
    if (!CreateProcessW(python, line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &start, &child))
        return fail("Python could not be started");
    tie_to_launcher(child.hProcess);
    ResumeThread(child.hThread);
    WaitForSingleObject(child.hProcess, INFINITE);
    DWORD status = COULD_NOT_RUN;
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
}
