package jsonfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// StandardInput is the name that stands for it.
const StandardInput = "-"

// Expand returns the files that some names stand for. A name that no file has is tried
// as a glob, whose matches come in order. It fails for one that stands for nothing.
func Expand(names ...string) (files []string, _ error) {
	for _, name := range names {
		_, err := os.Stat(name)
		if err == nil || name == StandardInput {
			files = append(files, name)
			continue
		}
		matches, globErr := glob(name)
		if globErr != nil {
			return nil, cannotOpen(name, globErr)
		}
		if len(matches) == 0 {
			return nil, cannotOpen(name, err)
		}
		for _, match := range matches {
			if match == StandardInput {
				match = "./" + match
			}
			files = append(files, match)
		}
	}
	return files, nil
}

// glob matches as a shell does: ** stands for any number of folders, and no star for a name that starts with a dot.
func glob(pattern string) (files []string, _ error) {
	above, below, isDeep := strings.Cut("/"+pattern, "/**/")
	if !isDeep {
		files, _ = filepath.Glob(pattern) // a malformed glob is only a name
		return slices.DeleteFunc(files, func(name string) bool { return isFolder(name) || isHidden(name) && !isHidden(pattern) }), nil
	}
	roots, _ := filepath.Glob(filepath.Clean((above + "/")[1:]))
	for _, root := range roots {
		err := fs.WalkDir(os.DirFS(root), ".", func(folder string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return err
			}
			if folder != "." && isHidden(folder) {
				return fs.SkipDir
			}
			found, err := glob(filepath.Join(globEscapes.Replace(filepath.Join(root, folder)), below))
			files = append(files, found...)
			return err
		})
		if err != nil && isFolder(root) {
			return nil, err
		}
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}

var globEscapes = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`)

func isHidden(name string) bool { return strings.HasPrefix(filepath.Base(name), ".") }

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// OpenFile opens a file, or standard input.
func OpenFile(name string) (io.ReadCloser, error) {
	if name == StandardInput {
		return io.NopCloser(os.Stdin), nil
	}
	if isFolder(name) {
		return nil, sqlstate.IOError.Errorf("%s is a directory; name its files, as in %s",
			strconv.Quote(name), strconv.Quote(filepath.Join(name, "*.json")))
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, cannotOpen(name, err)
	}
	return file, nil
}

// Copy is a temporary file that holds what could be read only once, or only in order.
type Copy struct {
	*io.SectionReader
	file *os.File
}

// NewCopy reads its input to the end.
func NewCopy(input io.Reader) (*Copy, error) {
	file, err := os.CreateTemp("", "sqlite-jsonb-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // now, so that it goes however the process ends
	size, err := io.Copy(file, input)
	if err != nil {
		file.Close()
		return nil, err
	}
	return &Copy{io.NewSectionReader(file, 0, size), file}, nil
}

// Close frees the copy's space.
func (c *Copy) Close() error { return c.file.Close() }

func cannotOpen(name string, err error) error {
	return sqlstate.UndefinedFile.Errorf("cannot open %s: %s", strconv.Quote(name), cause(err))
}

func cause(err error) string {
	var withPath *fs.PathError
	if errors.As(err, &withPath) {
		err = withPath.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || strings.HasSuffix(err.Error(), io.ErrUnexpectedEOF.Error()) {
		return "the file is cut off"
	}
	return err.Error()
}

func codeOf(err error) sqlstate.Code {
	if errors.Is(err, errTooExpanded) || errors.Is(err, errTooNested) {
		return sqlstate.LimitExceeded
	}
	return sqlstate.IOError
}

// Describe returns a file's name as messages have it.
func Describe(name string) string {
	if name == StandardInput {
		return "standard input"
	}
	return strconv.Quote(name)
}
