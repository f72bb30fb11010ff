package jsonfile

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"errors"
	"io"
	"math"
	"path"
	"regexp"
	"strings"
)

// archive gives its regular files in turn, and then io.EOF.
type archive interface {
	next() (name string, content io.ReadCloser, err error)
}

func isZip(head string) bool {
	return strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06")
}

func isTar(head string) bool {
	const magicAt = 257
	magic := head[min(magicAt, len(head)):]
	return strings.HasPrefix(magic, "ustar\x00") || strings.HasPrefix(magic, "ustar  \x00")
}

type zipArchive struct{ left []*zip.File }

func openZip(in io.ReaderAt, size int64) (archive, error) {
	index, err := zip.NewReader(in, size)
	if errors.Is(err, zip.ErrFormat) {
		return nil, errors.New("the zip file is damaged or cut off")
	} else if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return nil, err
	}
	return &zipArchive{index.File}, nil
}

func (z *zipArchive) next() (string, io.ReadCloser, error) {
	const encrypted = 1
	for len(z.left) > 0 {
		member := z.left[0]
		z.left = z.left[1:]
		if member.Flags&encrypted != 0 {
			return member.Name, nil, errors.New("the zip file is encrypted; unpack it first")
		}
		if member.Mode().IsRegular() {
			content, err := member.Open()
			if errors.Is(err, zip.ErrAlgorithm) {
				err = errors.New("the zip file is packed by another method than Deflate; unpack it first")
			}
			return member.Name, content, err
		}
	}
	return "", nil, io.EOF
}

// tarArchive is one tar file, or several that were joined.
type tarArchive struct {
	in      *bufio.Reader
	counted io.LimitedReader // only for the count that it keeps
	members *tar.Reader
}

func openTar(in io.Reader) archive {
	t := &tarArchive{in: bufio.NewReader(in)}
	t.counted = io.LimitedReader{R: t.in, N: math.MaxInt64}
	t.members = tar.NewReader(&t.counted)
	return t
}

func (t *tarArchive) next() (string, io.ReadCloser, error) {
	for {
		header, err := t.nextHeader()
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return "", nil, err
		}
		if header.Typeflag == tar.TypeReg || header.Typeflag == tar.TypeGNUSparse {
			return header.Name, io.NopCloser(t.members), nil
		}
	}
}

// nextHeader looks for the block of zeros at the end, since the decoder takes a file that is cut between two members for a whole one.
func (t *tarArchive) nextHeader() (*tar.Header, error) {
	const blockSize = 512
	if _, err := io.Copy(io.Discard, t.members); err != nil {
		return nil, err
	}
	before := t.counted.N
	header, err := t.members.Next()
	if !errors.Is(err, io.EOF) {
		return header, err
	}
	if before-t.counted.N < blockSize {
		return nil, io.ErrUnexpectedEOF
	}
	// This also reaches the checksum of a compression around it.
	if err := skipPadding(t.in); err != nil {
		return nil, err
	}
	t.members = tar.NewReader(&t.counted)
	return t.members.Next()
}

// skipPadding returns io.EOF if nothing but zeros is left.
func skipPadding(in *bufio.Reader) error {
	for {
		next, err := in.ReadByte()
		if err != nil {
			return err
		}
		if next != 0 {
			return in.UnreadByte()
		}
	}
}

var (
	jsonName = regexp.MustCompile(`(?i)\.(nd|ld|geo|topo)?json(l|ld|s|seq|lines)?(\.(gz|zst|bz2|xz))?$`)
	// opensAsJSON is stricter than a first bracket, which Markdown and INI files have too.
	opensAsJSON = regexp.MustCompile(`^\x{FEFF}?[\s\x1E]*(window\.\S+\s*=\s*)?(\[\s*)*(\{\s*("|\}|$)|\[\s*("|\]|$|(-?\d[\d.eE+-]*|true|false|null)\s*,))`)
)

// isMacMetadata reports whether a member is the shadow that macOS adds for a file, under a like name.
func isMacMetadata(name, head string) bool {
	return strings.HasPrefix(path.Base(name), "._") && strings.HasPrefix(head, "\x00\x05\x16\x07")
}

// holdsJSON judges a member of an archive. One that is named as JSON is read, so that its faults are reported.
func holdsJSON(name, head string) bool {
	return IsNamedAsJSON(name) || head != "" && opensAsJSON.MatchString(head)
}

// IsNamedAsJSON reports whether a name ends as .json, .jsonl, .geojson.gz and their like do.
func IsNamedAsJSON(name string) bool { return jsonName.MatchString(name) }

// LooksReadable reports whether a file that starts with head is JSON, or is packed in a way that a [Reader] knows.
func LooksReadable(head string) bool {
	// In case it is UTF-16, its mark and its zeros go.
	narrowed := strings.ReplaceAll(strings.ToValidUTF8(head, ""), "\x00", "")
	return decompressorFor(head) != nil || isZip(head) || isTar(head) || opensAsJSON.MatchString(narrowed)
}
