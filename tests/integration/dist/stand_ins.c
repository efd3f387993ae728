/* Two stand-ins for the tests under Wine. Neither is shipped. */
#include <stdio.h>
#include <string.h>
#include <windows.h>

#ifdef RANDOM_DLL
/* Windows has this in bcryptprimitives.dll, which Wine 8 lacks. */
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) { return SystemFunction036(bytes, length); }
#else
/* An FDR that never answers, and starts a helper that keeps adding to the file named by HEARTBEAT. */
int main(int count, char **arguments) {
    if (!strcmp(arguments[1], "--version")) return puts("FDR Version 4.2.7") < 0;
    if (!strcmp(arguments[1], "helper")) {
        for (;; Sleep(50)) {
            FILE *heartbeat = fopen(getenv("HEARTBEAT"), "a");
            fputc('.', heartbeat);
            fclose(heartbeat);
        }
    }
    STARTUPINFO startup = {sizeof startup};
    PROCESS_INFORMATION helper;
    char line[] = "refines helper";
    CreateProcess(arguments[0], line, 0, 0, FALSE, 0, 0, 0, &startup, &helper);
    Sleep(INFINITE);
}
#endif
