package complete

import (
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxTableWords caps the table at 32 MiB.
const maxTableWords = 1 << 22

// A deadEndTable remembers refuted subproblems. An entry holds its whole key,
// so a clash of hashes can only lose an entry, never refute a wrong subproblem.
type deadEndTable struct {
	offsets []uint32 // of each kind's count and bans in a key, in bits
	key     []uint64 // word 0 has the bins, so no key is all zero
	entries []uint64 // for each slot: the key, the lane, the refuted window
	slots   int
	added   int
}

func newDeadEndTable(items *pack.Items) deadEndTable {
	t := deadEndTable{offsets: make([]uint32, len(items.Counts))}
	at := uint32(64)
	for kind, count := range items.Counts {
		width := uint32(bits.Len32(uint32(count)) + 2)
		if at%64+width > 64 {
			at += 64 - at%64
		}
		t.offsets[kind], at = at, at+width
	}
	t.key = make([]uint64, (at+63)/64)
	return t
}

func (t *deadEndTable) encode(n *node) {
	clear(t.key)
	t.key[0] = uint64(n.query.Bins[0])<<32 | uint64(n.query.Bins[1])
	for i := range n.lots {
		l := &n.lots[i]
		at := t.offsets[l.kind]
		t.key[at/64] |= (uint64(l.count)<<2 | uint64(l.banned)) << (at % 64)
	}
}

// anyWindow is the lane of entries that are open on a side, and so serve many windows.
const anyWindow = 0

// laneOf spreads the other entries by their windows, since one set of items is met with many.
func laneOf(window pack.Window) uint64 {
	return 1 + uint64(window.Low+window.High)>>bits.Len64(uint64(window.High-window.Low))>>3
}

func (t *deadEndTable) slot(key []uint64, lane uint64) []uint64 {
	hash := lane
	for _, word := range key {
		hash = pack.Mix(hash, word)
	}
	width := len(key) + 3
	return t.entries[int(hash&uint64(t.slots-1))*width:][:width]
}

func refutedIn(entry []uint64) pack.Window {
	return pack.Window{Low: int64(entry[len(entry)-2]), High: int64(entry[len(entry)-1])}
}

// covering returns a refuted window that holds the node's.
func (t *deadEndTable) covering(n *node) (pack.Window, bool) {
	if t.slots > 0 {
		t.encode(n)
		for _, lane := range [...]uint64{anyWindow, laneOf(n.query.Window)} {
			if entry := t.slot(t.key, lane); slices.Equal(entry[:len(t.key)], t.key) && refutedIn(entry).Meet(n.query.Window) == n.query.Window {
				return refutedIn(entry), true
			}
		}
	}
	return pack.Window{}, false
}

func (t *deadEndTable) add(n *node, window pack.Window) {
	if t.added++; t.added > t.slots {
		t.grow()
	}
	t.encode(n)
	lane := laneOf(window)
	if window.Low == n.reach.Low || window.High == n.reach.High {
		lane = anyWindow
	}
	entry := t.slot(t.key, lane)
	if old := refutedIn(entry); slices.Equal(entry[:len(t.key)], t.key) && old.Low <= window.High+1 && window.Low <= old.High+1 {
		window = pack.Window{Low: min(old.Low, window.Low), High: max(old.High, window.High)}
	}
	copy(entry[copy(entry, t.key):], []uint64{lane, uint64(window.Low), uint64(window.High)})
}

func (t *deadEndTable) grow() {
	width, slots := len(t.key)+3, max(4*t.slots, 64)
	if t.slots > 0 && slots*width > maxTableWords {
		return
	}
	old := t.entries
	t.slots, t.entries = slots, make([]uint64, slots*width)
	for entry := range slices.Chunk(old, width) {
		if entry[0] != 0 {
			copy(t.slot(entry[:len(t.key)], entry[len(t.key)]), entry)
		}
	}
}
