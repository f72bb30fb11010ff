package jsonfile

import (
	"bufio"
	"errors"
	"io"
	"os"
	"slices"
)

// HeadSize is how much of a file tells what it is.
const HeadSize = 512

// unpacker gives the texts in some files: each file, or if it is an archive, each of its members that holds JSON.
type unpacker struct {
	options  *Options
	files    []string
	archives []openArchive // outermost first
	closers  []io.Closer
	meter    *meter
	found    int // texts in the current file
}

type openArchive struct {
	archive
	name    string
	layer   int
	closers int // how many it depends on
}

// next returns a nil text at the end. After an error, name says where it lies.
func (u *unpacker) next() (name string, text io.Reader, err error) {
	for text == nil && err == nil {
		switch {
		case len(u.archives) > 0:
			name, text, err = u.nextMember()
		case len(u.files) > 0:
			name, u.files = u.files[0], u.files[1:]
			text, err = u.openFile(name)
		default:
			return "", nil, nil
		}
	}
	return name, text, err
}

func (u *unpacker) openFile(name string) (io.Reader, error) {
	u.closeFrom(0)
	file, err := u.options.Open(name)
	if err != nil {
		return nil, err
	}
	u.closers = append(u.closers, file)
	u.meter, u.found = &meter{size: sizeOf(file), progress: u.options.Progress}, 0
	return u.unpack(name, meteredFile{u.meter, file}, 0)
}

// sizeOf returns 0 unless the file can be read at any place.
func sizeOf(file io.Reader) int64 {
	if file, isOS := file.(*os.File); isOS {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func (u *unpacker) nextMember() (name string, text io.Reader, err error) {
	a := u.archives[len(u.archives)-1]
	u.closeFrom(a.closers)
	member, content, err := a.next()
	if errors.Is(err, io.EOF) {
		u.archives = u.archives[:len(u.archives)-1]
		if len(u.archives) == 0 && u.found == 0 {
			return a.name, nil, errors.New("the archive has no JSON in it")
		}
		return "", nil, nil
	} else if err != nil {
		return a.name, nil, err
	}
	u.closers = append(u.closers, content)
	name = a.name + "/" + member
	text, err = u.unpack(name, u.meter.layerOf(content, a.layer), a.layer)
	return name, text, err
}

// unpack returns a nil text for an archive, whose members come next, and for a member that is passed over.
func (u *unpacker) unpack(name string, in io.Reader, layer int) (io.Reader, error) {
	buffered := bufio.NewReader(in)
	peeked, err := buffered.Peek(HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	head := string(peeked)
	decompress := decompressorFor(head)
	switch {
	case decompress == nil && !isZip(head) && !isTar(head):
		return u.accept(name, head, buffered), nil
	case layer == maxLayers:
		return nil, errTooNested
	case decompress == nil:
		return nil, u.openArchive(name, head, buffered, layer)
	}
	content, err := decompress(buffered)
	if errors.Is(err, io.EOF) {
		return nil, io.ErrUnexpectedEOF
	} else if err != nil {
		return nil, err
	}
	u.closers = append(u.closers, content)
	return u.unpack(name, u.meter.layerOf(content, layer+1), layer+1)
}

func (u *unpacker) accept(name, head string, content *bufio.Reader) io.Reader {
	switch isMember := len(u.archives) > 0; {
	case isMember && isMacMetadata(name, head):
		return nil
	case isMember && !holdsJSON(name, head):
		if u.options.OnOtherMember != nil {
			u.options.OnOtherMember(name)
		}
		return nil
	}
	u.found++
	return decoded(content)
}

func (u *unpacker) openArchive(name, head string, content io.Reader, layer int) (err error) {
	var opened archive
	switch {
	case !isZip(head):
		opened = openTar(content)
	case layer == 0 && u.meter.size > 0:
		opened, err = openZip(meteredFile{u.meter, u.closers[0].(io.Reader)}, u.meter.size)
	default:
		// A zip file's index is at its end.
		var whole *Copy
		if whole, err = NewCopy(content); err == nil {
			u.closers = append(u.closers, whole)
			opened, err = openZip(whole, whole.Size())
		}
	}
	if err == nil {
		u.archives = append(u.archives, openArchive{opened, name, layer + 1, len(u.closers)})
	}
	return err
}

func (u *unpacker) closeFrom(first int) {
	for _, closer := range slices.Backward(u.closers[first:]) {
		closer.Close()
	}
	u.closers = slices.Delete(u.closers, first, len(u.closers))
}
