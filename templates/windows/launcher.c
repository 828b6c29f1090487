/*
 * Starts runtime\node.exe on runtime\start.cjs. Terraform runs a provider with no arguments and by a path with
 * forward slashes, so neither node.exe itself nor a batch file can stand in. `npm run build:launcher` compiles it.
 */
#include <windows.h>

#define LONGEST_PATH 32768

static WCHAR folder[LONGEST_PATH], node[LONGEST_PATH + 32], command[2 * LONGEST_PATH + 64];
static STARTUPINFOW startup;
static JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;

static const WCHAR *const FOREIGN_VARIABLES[] = {
    L"NODE_OPTIONS", L"NODE_PATH", L"NODE_DEBUG", L"NODE_DEBUG_NATIVE", L"NODE_V8_COVERAGE", L"NODE_TLS_REJECT_UNAUTHORIZED",
};

/* Terraform answers Ctrl-C by asking the provider to stop, and the provider must live to reply. */
static BOOL WINAPI outlast_interrupt(DWORD event) { return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT; }

void start(void) {
  DWORD end = GetModuleFileNameW(NULL, folder, LONGEST_PATH);
  while (end > 0 && folder[end] != L'\\' && folder[end] != L'/') end--;
  folder[end] = 0;
  lstrcatW(lstrcatW(node, folder), L"\\runtime\\node.exe");
  lstrcatW(lstrcatW(lstrcatW(command, L"\""), node), L"\" \"");
  lstrcatW(lstrcatW(command, folder), L"\\runtime\\start.cjs\"");

  for (size_t i = 0; i < ARRAYSIZE(FOREIGN_VARIABLES); i++) SetEnvironmentVariableW(FOREIGN_VARIABLES[i], NULL);
  SetConsoleCtrlHandler(outlast_interrupt, TRUE);

  /* If Terraform kills this process, the job takes Node with it. */
  HANDLE job = CreateJobObjectW(NULL, NULL);
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job, GetCurrentProcess());

  startup.cb = sizeof startup;
  startup.dwFlags = STARTF_USESTDHANDLES;
  startup.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
  startup.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
  startup.hStdError = GetStdHandle(STD_ERROR_HANDLE);
  PROCESS_INFORMATION child;
  DWORD result = 1;
  if (CreateProcessW(node, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) {
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &result);
  } else {
    static const char message[] = "This provider's runtime\\node.exe cannot be started. Run terraform init again.\n";
    DWORD written;
    WriteFile(startup.hStdOutput, message, sizeof message - 1, &written, NULL);
  }
  ExitProcess(result);
}
