/* Stands in for dumpcap.exe, which needs Npcap. The "interface" is a file, which it sends before it falls silent.
 * Usage: dumpcap -q -i FILE ... */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>

int main(int count, char **words)
{
    FILE *file = count > 3 ? fopen(words[3], "rb") : NULL;
    if (!file) {
        fputs("dumpcap: There is no such adapter.\n", stderr);
        return 1;
    }
    _setmode(_fileno(stdout), _O_BINARY);
    for (int octet; (octet = getc(file)) != EOF;)
        putchar(octet);
    fflush(stdout);
    Sleep(INFINITE);
}
