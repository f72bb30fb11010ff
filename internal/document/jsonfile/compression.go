package jsonfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const (
	// A file may unpack to freeExpansion bytes, or to maxRatio times what has been read of it if that is more.
	// Real exports shrink some 5 to 100 times, and only a run of one byte takes gzip past 1,000.
	freeExpansion = 100_000_000
	maxRatio      = 1000

	// maxLayers is how many compressions and archives may lie one inside another.
	maxLayers = 6

	// maxZstdWindow is the most memory that the zstd command itself grants without being asked.
	maxZstdWindow = 128 << 20
)

var (
	errTooExpanded = fmt.Errorf(
		"it unpacks to more than the limit of %d MB and %d times its size; if you trust it, unpack it first", freeExpansion/1_000_000, maxRatio)
	errTooNested = fmt.Errorf("it is packed more than the limit of %d times over", maxLayers)
)

// decompressorFor returns nil unless a file that starts with head is compressed.
func decompressorFor(head string) func(io.Reader) (io.ReadCloser, error) {
	const zstdSkippableFrame = "\x2A\x4D\x18" // after a byte from 0x50 to 0x5F; pzstd starts with one
	switch {
	case strings.HasPrefix(head, "\x1F\x8B"):
		return openGzip
	case strings.HasPrefix(head, "\x28\xB5\x2F\xFD"), head != "" && head[0]>>4 == 5 && strings.HasPrefix(head[1:], zstdSkippableFrame):
		return openZstd
	case strings.HasPrefix(head, "BZh"):
		return func(in io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(in)), nil }
	case strings.HasPrefix(head, "\xFD7zXZ\x00"):
		return openXZ
	}
	return nil
}

// paddedGzip lets zeros follow a stream, as they do when tar writes to a pipe.
type paddedGzip struct {
	decoder *gzip.Reader
	packed  *bufio.Reader
}

func openGzip(in io.Reader) (io.ReadCloser, error) {
	packed := bufio.NewReader(in)
	decoder, err := gzip.NewReader(packed)
	if err != nil {
		return nil, err
	}
	decoder.Multistream(false)
	return io.NopCloser(paddedGzip{decoder, packed}), nil
}

func (g paddedGzip) Read(into []byte) (int, error) {
	for {
		n, err := g.decoder.Read(into)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		if err := skipPadding(g.packed); err != nil {
			return n, err
		}
		if err := g.decoder.Reset(g.packed); errors.Is(err, io.EOF) {
			return n, io.ErrUnexpectedEOF
		} else if err != nil {
			return n, err
		}
		g.decoder.Multistream(false)
		if n > 0 {
			return n, nil
		}
	}
}

func openZstd(in io.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func openXZ(in io.Reader) (io.ReadCloser, error) {
	packed := &tailReader{in: in}
	decoder, err := xz.NewReader(packed)
	return io.NopCloser(wholeXZ{decoder, packed}), err
}

// wholeXZ looks for the footer, since the decoder takes a file that is cut between two blocks for a whole one.
type wholeXZ struct {
	decoder io.Reader
	packed  *tailReader
}

func (x wholeXZ) Read(into []byte) (int, error) {
	n, err := x.decoder.Read(into)
	if errors.Is(err, io.EOF) && string(x.packed.tail[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tailReader remembers the last two bytes that were not padding.
type tailReader struct {
	in   io.Reader
	tail [2]byte
}

func (t *tailReader) Read(into []byte) (int, error) {
	n, err := t.in.Read(into)
	read := bytes.TrimRight(into[:n], "\x00")
	for _, last := range read[max(0, len(read)-len(t.tail)):] {
		t.tail = [2]byte{t.tail[1], last}
	}
	return n, err
}

// meter counts what is read from one file, and what each layer of it unpacks to.
type meter struct {
	read, size int64 // size is 0 if it is unknown
	unpacked   [maxLayers + 1]int64
	progress   func(bytes int64) error
}

// count takes no account of more than the file has, since the members of a zip file can overlap.
func (m *meter) count(read int) error {
	added := int64(read)
	if m.size > 0 {
		added = min(added, m.size-m.read)
	}
	m.read += added
	if m.progress == nil {
		return nil
	}
	return m.progress(added)
}

// meteredFile is the file itself.
type meteredFile struct {
	*meter
	in io.Reader
}

func (f meteredFile) Read(into []byte) (int, error) {
	n, err := f.in.Read(into)
	return n, cmp.Or(f.count(n), err)
}

func (f meteredFile) ReadAt(into []byte, offset int64) (int, error) {
	n, err := f.in.(io.ReaderAt).ReadAt(into, offset)
	return n, cmp.Or(f.count(n), err)
}

// meteredLayer is what comes out of a compression or an archive.
type meteredLayer struct {
	*meter
	in    io.Reader
	layer int
	err   error // kept, since a reader above may drop one that comes with data
}

func (m *meter) layerOf(in io.Reader, layer int) io.Reader {
	return &meteredLayer{meter: m, in: in, layer: layer}
}

func (l *meteredLayer) Read(into []byte) (n int, err error) {
	if l.err != nil {
		return 0, l.err
	}
	defer func() {
		if recover() != nil { // a decoder's fault on damaged data must not end the host
			n, err = 0, errors.New("the compressed data is damaged")
		}
		l.err = err
	}()
	n, err = l.in.Read(into)
	l.unpacked[l.layer] += int64(n)
	if l.unpacked[l.layer] > max(freeExpansion, maxRatio*l.read) {
		return 0, errTooExpanded
	}
	return n, err
}
