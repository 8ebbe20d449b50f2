package complete

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// passOn gives the child the lots that the bin leaves, and bans from the bin's
// machine each item that could improve the bin: by fitting into its gap, or by
// replacing one or two smaller items. It reports false if the bin is dominated.
func (s *Search) passOn(n, child *node, gap int64) bool {
	mine, other := uint8(1)<<n.machine, uint8(2)>>n.machine

	// If the window lets this machine take all that it can hold, an improving
	// item may come from the other machine too, and a ban becomes a refusal.
	gains := s.rules&freeGain != 0 && s.unlimited(n, n.machine)
	for i := range n.lots {
		// What the bin would give up must be allowed on the other machine.
		gains = gains && (n.lots[i].taken == 0 || n.lots[i].banned&other == 0)
	}

	var storage [maxReplaceable]span
	spans := s.replaceable(s.places[max(n.firstPlace+1, len(s.places)-maxSwapped):], gap, storage[:0])
	child.lots = n.lots[len(n.lots):]
	for i := range n.lots {
		l := &n.lots[i]
		if l.count == l.taken {
			continue
		}
		banned := l.banned
		if banned&mine == 0 && within(spans, l.size) {
			if gains || banned != 0 || n.query.Bins[1-n.machine] == 0 {
				return false
			}
			banned = mine
		}
		child.lots = append(child.lots, lot{size: l.size, kind: l.kind, count: l.count - l.taken, banned: banned})
	}
	return true
}

// A span is the sizes from low to high.
type span struct{ low, high int64 }

// Only the last few items of a bin are considered for replacement, which bounds the spans.
const (
	maxSwapped     = 4
	maxReplaceable = 1 + maxSwapped*(maxSwapped+1)/2
)

// replaceable appends the sizes of items that would improve a bin with those inside.
func (s *Search) replaceable(inside []pack.Place, gap int64, spans []span) []span {
	if s.rules&banFitting != 0 {
		spans = append(spans, span{1, gap})
	}
	if s.rules&banSwapping == 0 {
		return spans
	}
	for i, place := range inside {
		size := s.items.Sizes[place.Kind]
		spans = append(spans, span{size + 1, size + gap})
		for _, second := range inside[:i] {
			both := size + s.items.Sizes[second.Kind]
			spans = append(spans, span{both, both + gap})
		}
	}
	return spans
}

func within(spans []span, size int64) bool {
	for _, s := range spans {
		if s.low <= size && size <= s.high {
			return true
		}
	}
	return false
}
