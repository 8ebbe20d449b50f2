package decision

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/problem"
)

// A tree's text has a line for each node. After a question come its branch for yes, and then that for no.
const (
	sortLine     = "sort" // comes first, if the tree sorts
	questionMark = "?"    // is followed by the terms
	leafMark     = "="    // is followed by the schedule, as JSON
)

// MaxDepth is the most questions on the way to a leaf.
const MaxDepth = 1000

// Write writes the tree of a domain. The writer keeps any error for its Flush.
func (t *Tree) Write(out *bufio.Writer, d cases.Domain) {
	if t.Sorts {
		fmt.Fprintln(out, sortLine)
	}
	t.Root.write(out, d)
}

func (n *Node) write(out *bufio.Writer, d cases.Domain) {
	if n.isLeaf() {
		fmt.Fprintf(out, "%s %s\n", leafMark, scheduleText(n.Schedule))
		return
	}
	terms, _ := d.Terms(n.question)
	fmt.Fprintln(out, questionMark, strings.Trim(fmt.Sprint(terms), "[]"))
	n.yes.write(out, d)
	n.no.write(out, d)
}

// scheduleText is JSON with [] for every empty list, where package json would write null for some.
func scheduleText(schedule problem.Schedule) string {
	return strings.ReplaceAll(fmt.Sprint(schedule), " ", ",")
}

// Read reads the tree of a domain. It calls nextLine for just the lines of that tree.
func Read(nextLine func() (string, error), d cases.Domain) (*Tree, error) {
	tree := &Tree{}
	line, err := nextLine()
	if err == nil && line == sortLine {
		tree.Sorts = true
		line, err = nextLine()
	}
	if err != nil {
		return nil, err
	}
	return tree, reader{nextLine: nextLine, domain: d}.readNode(&tree.Root, line, 0)
}

type reader struct {
	nextLine func() (string, error)
	domain   cases.Domain
}

// readNode fills in a node from its line, and reads its branches.
func (r reader) readNode(node *Node, line string, depth int) error {
	if text, isLeaf := strings.CutPrefix(line, leafMark); isLeaf {
		// Package json would read null as job 0.
		if strings.Contains(text, "null") || json.Unmarshal([]byte(text), &node.Schedule) != nil {
			return fmt.Errorf("%.40q is not a schedule", strings.TrimSpace(text))
		}
		return nil
	}

	if depth == MaxDepth {
		return errors.New("the decision tree is too deep")
	}
	terms, isQuestion := parseQuestion(line)
	if !isQuestion || len(terms) != r.domain.Unknowns()-1 {
		return fmt.Errorf("%.40q is no question or leaf of a decision tree for %d jobs", line, r.domain.Jobs)
	}

	yes, no := node.Ask(terms)
	for _, branch := range []*Node{yes, no} {
		line, err := r.nextLine()
		if err != nil {
			return err
		}
		if err := r.readNode(branch, line, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func parseQuestion(line string) (terms []int64, isQuestion bool) {
	text, isQuestion := strings.CutPrefix(line, questionMark)
	for field := range strings.FieldsSeq(text) {
		term, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return nil, false
		}
		terms = append(terms, term)
	}
	return terms, isQuestion
}
