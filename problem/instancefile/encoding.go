package instancefile

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// marks are tried in order: that of UTF-32LE starts like that of UTF-16LE.
var marks = []struct {
	prefix   string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xfe\xff", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
	{"\xef\xbb\xbf", utf16.UTF8},
	{"\x84\x31\x95\x33", simplifiedchinese.GB18030},
}

// Joined files have byte-order marks in the middle, and DOS ended files with Ctrl-Z.
var tidy = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "")

// decode returns the text in UTF-8 with plain line ends.
func (f *file) decode(data []byte) (string, error) {
	chosen, err := f.encodingOf(data)
	if err == nil && chosen != nil {
		data, err = chosen.NewDecoder().Bytes(data)
	}
	if err != nil {
		return "", err
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", f.errorf(0, "this is not a text file or an xlsx workbook")
	}
	text := string(data)
	// Looking for these bytes, with which all that tidy replaces starts, is far quicker than replacing nothing.
	for _, start := range []byte("\r\x1a\xef\xe2") {
		if bytes.IndexByte(data, start) >= 0 {
			return tidy.Replace(text), nil
		}
	}
	return text, nil
}

// encodingOf returns nil for plain UTF-8.
func (f *file) encodingOf(data []byte) (encoding.Encoding, error) {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.prefix)) {
			return mark.encoding, nil
		}
	}
	if f.Encoding != "" {
		named, err := htmlindex.Get(f.Encoding)
		if err != nil {
			return nil, f.errorf(0, "unknown encoding %q; use a name such as windows-1252 or gb18030", f.Encoding)
		}
		return named, nil
	}
	// In UTF-16 every digit has a zero byte, always on the same side.
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[1] > 4*zeros[0]:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM), nil
	case zeros[0] > len(head)/8 && zeros[0] > 4*zeros[1]:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), nil
	case utf8.Valid(data) || zeros[0]+zeros[1] > 0:
		return nil, nil
	}
	return f.legacyEncoding(data)
}

var (
	longAccentRun = regexp.MustCompile(`[^\x00-\x7f]{4}`)
	loneAccents   = regexp.MustCompile(`(^|[^A-Za-z\x{80}-\x{ffff}])[^\x00-\x7f]+($|[^A-Za-z\x{80}-\x{ffff}])`)
)

// legacyEncoding tells Windows-1252 from GB18030 by which gives believable text.
func (f *file) legacyEncoding(data []byte) (encoding.Encoding, error) {
	western, _ := charmap.Windows1252.NewDecoder().Bytes(data)
	isWestern := !longAccentRun.Match(western) && !bytes.ContainsFunc(western, func(r rune) bool {
		return r >= utf8.RuneSelf && !unicode.IsLetter(r) && !strings.ContainsRune("\u00a0€£¥°§×–—‘’“”„«»…•·½¼¾²³©®™¿¡±", r)
	})
	isChinese := isCommonChinese(data)
	switch {
	case isWestern && (!isChinese || !loneAccents.Match(western)):
		f.notef(0, "not UTF-8, so read as Windows-1252; --encoding overrides")
		return charmap.Windows1252, nil
	case isChinese && !isWestern:
		f.notef(0, "not UTF-8, so read as GB18030; --encoding overrides")
		return simplifiedchinese.GB18030, nil
	}
	line := bytes.Count(data[:bytes.IndexRune(data, utf8.RuneError)], []byte("\n")) + 1
	return nil, f.errorf(int32(line), "the text is not UTF-8 and its encoding is unclear; name it, as in --encoding windows-1252 or --encoding gb18030")
}

// isCommonChinese reports valid GB18030 whose pairs are mostly in the everyday
// range, where both bytes are high. An accent before a Latin letter is not.
func isCommonChinese(data []byte) bool {
	if text, _ := simplifiedchinese.GB18030.NewDecoder().Bytes(data); bytes.ContainsRune(text, utf8.RuneError) {
		return false
	}
	var common, rare int
	for i := 0; i+1 < len(data); i++ {
		switch first, second := data[i], data[i+1]; {
		case first < utf8.RuneSelf:
			continue
		case second >= '0' && second <= '9':
			common, i = common+1, i+2
		case first >= 0xa1 && second >= 0xa1:
			common++
		default:
			rare++
		}
		i++
	}
	return common > 2*rare
}
