package render

import (
	"sort"
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The functions here fit a text of some font size into a width, its room.

// fewestAtoms is the least that is worth keeping of a shortened text.
const fewestAtoms = 4

// shorten cuts the middle out of a text that is too wide, since names tend to
// differ at their ends. It returns "" if hardly anything would be left.
func shorten(text chart.Text, size, room float64) chart.Text {
	if textWidth(text, size) <= room {
		return text
	}

	atoms := text.Atoms()
	keeping := func(count int) chart.Text {
		head := atoms[:(count+1)/2]
		tail := atoms[len(atoms)-count/2:]
		return join(head) + "…" + join(tail)
	}
	tooMany := sort.Search(len(atoms), func(count int) bool { return textWidth(keeping(count), size) > room })
	most := tooMany - 1
	if most < fewestAtoms {
		return ""
	}
	return keeping(most)
}

// wrap fits a text on at most so many lines, and shortens the last if it must.
func wrap(text chart.Text, size, room float64, mostLines int) chart.Text {
	if textWidth(text, size) <= room || mostLines == 1 {
		return shorten(text, size, room)
	}

	atoms := text.Atoms()
	fitting := sort.Search(len(atoms), func(last int) bool { return textWidth(join(atoms[:last+1]), size) > room })
	end := firstLineLength(atoms, max(fitting, 1))

	first := chart.Text(strings.TrimSpace(string(join(atoms[:end]))))
	rest := chart.Text(strings.TrimSpace(string(join(atoms[end:]))))
	if rest == "" {
		return first
	}
	return first + "\n" + wrap(rest, size, room, mostLines-1)
}

// blockSize returns the width and the height of a text that may have several lines, or none if it is empty.
func blockSize(text chart.Text, size float64) (width, height float64) {
	if text == "" {
		return 0, 0
	}
	for line := range strings.SplitSeq(string(text), "\n") {
		width = max(width, textWidth(chart.Text(line), size))
		height += lineHeight * size
	}
	return width, height
}

// firstLineLength returns how many atoms go on a line that has room for so many. The line ends at
// its last space, or else after its last sign that parts a name, unless that would leave it mostly empty.
func firstLineLength(atoms []chart.Text, most int) int {
	shortest := max(most/3, 1)
	for length := most; length > shortest; length-- {
		if atoms[length-1] == " " || length < len(atoms) && atoms[length] == " " {
			return length
		}
	}
	for length := most; length > shortest; length-- {
		if strings.Contains("-_@=;/", string(atoms[length-1])) {
			return length
		}
	}
	return most
}

// fitCentredNote returns the note's text as far as it fits its Room, on an x axis of that width.
func fitCentredNote(note chart.Note, x chart.Axis, size, axisWidth float64) chart.Text {
	if note.Room == 0 {
		return note.Text
	}
	padding := size / 4
	room := note.Room/(x.Max-x.Min)*axisWidth - padding

	// Half a number would be a wrong number.
	if isNumber(note.Text) && textWidth(note.Text, size) > room {
		return ""
	}
	return shorten(note.Text, size, room)
}

func isNumber(text chart.Text) bool { return strings.Trim(string(text), "0123456789./") == "" }

func join(atoms []chart.Text) chart.Text {
	var text strings.Builder
	for _, atom := range atoms {
		text.WriteString(string(atom))
	}
	return chart.Text(text.String())
}
