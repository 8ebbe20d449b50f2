package external

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// isolate keeps Ctrl-C from reaching the program, where it would count as a crash.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killAll(p *os.Process) {
	// The handle shows that the number still belongs to this process.
	p.WithHandle(func(uintptr) { exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(p.Pid)).Run() })
	p.Kill()
}

func terminated(*os.ProcessState) bool { return false }
