package external

import "syscall"

// dieWithParent ends even a hung program when ratiolab is killed outright.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
