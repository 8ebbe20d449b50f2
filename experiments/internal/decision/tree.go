// Package decision holds an algorithm as data: its decision tree on the instances of one cases.Domain.
// A certificate carries the trees of an algorithm that the verifier does not have.
//
// A Tree is an algorithm in its own right, since every instance reaches a leaf. So what is proved of
// it holds whatever it was made from. Package unfold makes one that agrees with a user's algorithm.
package decision

import (
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Tree is for a fixed number of jobs.
type Tree struct {
	// Sorts says that the jobs are first sorted, longest first. That can take an instance to
	// another of the cases.Domain.Parts, whose tree then schedules it.
	Sorts bool
	Root  Node
}

// A Node is a question with a branch for each answer, or a leaf with a schedule.
type Node struct {
	question symbolic.Time // is it at least 0?
	yes, no  *Node         // nil in a leaf

	Schedule problem.Schedule
}

// Ask makes a question of a leaf, and returns its two new leaves. It asks whether a sum is
// at least 0. The terms are that sum's coefficients, as cases.Domain.Terms gives them.
func (n *Node) Ask(terms []int64) (yes, no *Node) {
	// With β = 0 on the paper's model, the period is one unit.
	in := symbolic.New(nil, problem.Whole(0), len(terms)-1, nil)
	n.question = symbolic.Sum(terms, append([]symbolic.Time{in.Period}, in.Jobs...))
	n.yes = &Node{}
	n.no = &Node{}
	return n.yes, n.no
}

func (n *Node) isLeaf() bool { return n.yes == nil }

// Trace is a cases.Trace.
func (t *Tree) Trace(in *symbolic.Instance) (problem.Schedule, error) {
	if t.Sorts {
		in.LongestFirst()
	}
	return t.Root.Trace(in)
}

// Trace follows the answers from a node down to a leaf.
func (n *Node) Trace(in *symbolic.Instance) (problem.Schedule, error) {
	node := n
	for !node.isLeaf() {
		if in.AtMost(symbolic.Time{}, node.question) {
			node = node.yes
		} else {
			node = node.no
		}
	}
	return node.Schedule, nil
}
