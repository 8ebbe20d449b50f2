//go:build linux

package cputime

import (
	"bufio"
	"os/exec"
	"testing"
	"time"
)

func TestACallsTimeLeavesOutItsSleep(t *testing.T) {
	const work = 20 * time.Millisecond
	used := OfCall(func() {
		for start := ofThread(); ofThread()-start < work; {
		}
		time.Sleep(10 * work)
	})
	if used < work || used > 5*work {
		t.Errorf("the call used %v, want about %v", used, work)
	}
}

// The shell itself does no work. It starts a child for each line, which works or sleeps.
func TestAMeterCountsChildrenButNoSleep(t *testing.T) {
	const script = `while read -r task; do sh -c "$task"; echo; done`
	command := exec.Command("sh", "-c", script)
	tasks, _ := command.StdinPipe()
	output, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	defer command.Wait()
	defer tasks.Close()

	meter := NewMeter(command.Process.Pid)
	answers := bufio.NewReader(output)
	lap := func(task string) time.Duration {
		tasks.Write([]byte(task + "\n"))
		if _, err := answers.ReadString('\n'); err != nil {
			t.Fatal(err)
		}
		return meter.Lap()
	}

	working := lap("i=0; while [ $i -lt 300000 ]; do i=$((i+1)); done")
	sleeping := lap("sleep 0.3")
	if working <= 2*sleeping || working < 20*time.Millisecond {
		t.Errorf("work used %v, and sleep %v", working, sleeping)
	}
}
