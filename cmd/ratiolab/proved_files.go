package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/results/proved"
)

// provedFlag adds the flag that names files of proved curves, which check and report share.
func provedFlag(command *cobra.Command, paths *[]string, use string) {
	usage := use + " the curves in this `file`, from prove --beta FROM..TO --format jsonl; may be repeated"
	command.Flags().StringArrayVar(paths, "proved", nil, usage)
}

func readProved(paths []string) ([]proved.Curve, error) {
	var all []proved.Curve
	for _, path := range paths {
		curves, err := readProvedFile(path)
		if err != nil {
			return nil, fmt.Errorf("--proved: %w", err)
		}
		all = append(all, curves...)
	}
	return all, nil
}

func readProvedFile(path string) ([]proved.Curve, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	curves, err := proved.Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return curves, nil
}
