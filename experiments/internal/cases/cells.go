package cases

import (
	"errors"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
)

// This file walks through an algorithm's decision tree. One answer to a comparison gives t ≥ 0 and the
// other t < 0, so every instance lies in exactly one leaf, and ties go where the algorithm sends them.
//
// A run of the algorithm goes down one path. Each new question is answered with yes, or with no if that
// case is closed. After the run, the last yes is turned into a no. Once that gives an open
// case, the next run gets the same answers up to there, and goes on. So there is one run for each leaf.

// Cells visits each cell that the refuter leaves open, while it is within that cell. To keep a cell, clone it.
func (d Domain) Cells(refuter Refuter, visit func(Cell)) {
	tree := d.newDecisionTree(refuter, d.Validity())
	tree.walk(d.trace(tree), visit)
}

// A decisionTree is a walk through all ways in which an algorithm's comparisons can be answered. It is their oracle.
type decisionTree struct {
	*recorder // has the cell so far
	unknowns  *symbolic.Instance
	refuter   Refuter
	path      []node // the cases that are entered

	// calls has the result of each call that the algorithm has made to the tree on this path.
	// A run gets the first so many from there.
	calls    []bool
	repeated int
}

// A node is a case on the way to a leaf, and how far the cell and the calls had come before it.
type node struct {
	questions, inequalities, calls int
	mostIntervals                  int
	hasSibling                     bool // it is the answer yes, and no is still to come
}

// newDecisionTree takes the inequalities that hold before the first comparison.
func (d Domain) newDecisionTree(refuter Refuter, given []Inequality) *decisionTree {
	t := &decisionTree{refuter: refuter}
	t.recorder = d.newRecorder(given, t.firstOpenAnswer)
	t.unknowns = d.instance(t)
	return t
}

// maxComparisons ends an algorithm that would ask for ever.
const maxComparisons = 10_000

// These are the values of the panics that end a run early.
type (
	closed  struct{}
	endless struct{}
)

func (t *decisionTree) walk(run Trace, visit func(Cell)) {
	for {
		cell, isOpen := t.runToLeaf(run)
		if isOpen {
			visit(cell)
		}
		if !t.turnBack() {
			return
		}
	}
}

// runToLeaf reports false if the run has met a closed case.
func (t *decisionTree) runToLeaf(run Trace) (cell Cell, isOpen bool) {
	defer func() {
		switch cause := recover(); cause {
		case nil, closed{}:
		case endless{}:
			cell = t.cell
			cell.Err = errors.New("the algorithm makes too many comparisons")
			isOpen = true
		default:
			panic(cause)
		}
	}()

	t.repeated = 0
	cell = t.recordOn(t.unknowns, run)
	t.enterRoot()
	return cell, true
}

// call returns the result of the algorithm's next call to the tree. Only a new call is worked out.
func (t *decisionTree) call(workOut func() bool) bool {
	if t.repeated == len(t.calls) {
		result := workOut()
		t.calls = append(t.calls, result)
	}
	t.repeated++
	return t.calls[t.repeated-1]
}

func (t *decisionTree) NonNegative(time symbolic.Time) bool {
	return t.call(func() bool { return t.recorder.NonNegative(time) })
}

func (t *decisionTree) Sorted() {
	t.call(func() bool {
		t.recorder.Sorted()
		return true
	})
}

// enterRoot is put off until the first branch, since the algorithm may first ask for sorted jobs.
func (t *decisionTree) enterRoot() {
	if len(t.path) == 0 {
		t.mustEnter(node{}, t.cell.Inequalities)
	}
}

func (t *decisionTree) nodeHere() node {
	return node{
		questions:     len(t.cell.Questions),
		inequalities:  len(t.cell.Inequalities),
		calls:         len(t.calls),
		mostIntervals: t.cell.mostIntervals,
	}
}

func (t *decisionTree) enter(n node, inequalities []Inequality) (open bool) {
	t.path = append(t.path, n)
	return t.refuter.Enter(inequalities)
}

// mustEnter ends the run if the case is closed.
func (t *decisionTree) mustEnter(n node, inequalities []Inequality) {
	if !t.enter(n, inequalities) {
		panic(closed{})
	}
}

func (t *decisionTree) leave() node {
	last := t.path[len(t.path)-1]
	t.path = t.path[:len(t.path)-1]
	t.refuter.Leave()
	return last
}

// firstOpenAnswer is the recorder's answerer.
func (t *decisionTree) firstOpenAnswer(number int, question Inequality) bool {
	t.enterRoot()
	if number == maxComparisons {
		panic(endless{})
	}

	yes := t.nodeHere()
	yes.hasSibling = true
	if t.enter(yes, []Inequality{question}) {
		return true
	}
	t.leave()
	t.mustEnter(t.nodeHere(), []Inequality{question.Negated()})
	return false
}

// turnBack leaves cases until it can enter an open one for the answer no. It reports false if it has left them all.
func (t *decisionTree) turnBack() bool {
	for len(t.path) > 0 {
		n := t.leave()
		if !n.hasSibling {
			continue
		}

		question := t.cell.Inequalities[n.inequalities]
		t.cell.Questions = t.cell.Questions[:n.questions+1]
		t.cell.Answers = t.cell.Answers[:n.questions]
		t.cell.Inequalities = t.cell.Inequalities[:n.inequalities]
		t.cell.mostIntervals = n.mostIntervals
		t.learn(question, false)
		t.calls = append(t.calls[:n.calls], false)

		n.hasSibling = false
		if t.enter(n, t.cell.Inequalities[n.inequalities:]) {
			return true
		}
	}
	return false
}
