//go:build unix

package tests

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// terminal is the command on a pseudo-terminal.
type terminal struct {
	*testing.T
	*os.File
	process *exec.Cmd
	unread  string
}

func startOnTerminal(t *testing.T, history string, args ...string) *terminal {
	process := exec.Command(built(t, "sqlite-jsonb"), args...)
	process.Env = append(os.Environ(), "TERM=xterm", "SQLITE_JSONB_HISTORY="+history)
	file, err := pty.StartWithSize(process, &pty.Winsize{Rows: 40, Cols: 200})
	if err != nil {
		t.Fatal(err)
	}
	watchdog := time.AfterFunc(time.Minute, func() { _ = process.Process.Kill() })
	t.Cleanup(func() {
		watchdog.Stop()
		_ = process.Process.Kill()
		file.Close()
	})
	return &terminal{T: t, File: file, process: process}
}

// press types keys, and then waits to see each of the texts in turn.
func (t *terminal) press(keys string, texts ...string) {
	t.Helper()
	_, _ = io.WriteString(t, keys)
	for _, text := range texts {
		for buffer := make([]byte, 4096); !strings.Contains(t.unread, text); {
			size, err := t.Read(buffer)
			if t.unread += string(buffer[:size]); err != nil {
				t.Fatalf("after %q, saw %q but not %q", keys, t.unread, text)
			}
		}
		_, t.unread, _ = strings.Cut(t.unread, text)
	}
}

func TestThePrompt(t *testing.T) {
	const prompt = "jsonb> "
	history := filepath.Join(t.TempDir(), "history")
	term := startOnTerminal(t, history)
	term.press("", prompt)
	term.press("CREATE TABLE invoices AS\r", "...> ")
	term.press("SELECT '[7]' AS doc;\r", prompt)
	term.press("SELECT jsonb_array_len\t(doc) + 41 AS n FROM inv\t;\r", "| 42 |", prompt)
	term.press("SELECT char(27) || '[2J' AS escape_code;\r", `| \u001b[2J`, prompt)
	term.press("SELECT nonsense;\r", "no such column", prompt)
	term.press("SELECT 'never finished\r", "...> ")
	term.press("z", "z") // the echo shows that the editor has the keyboard
	term.press("\x03", prompt)

	// The warning shows that the query has begun.
	term.press("WITH RECURSIVE n(i) AS (SELECT c1 FROM json_table(1.5, '$', 'a DECIMAL(1) PATH ''$''') UNION ALL SELECT i FROM n) SELECT count(*) FROM n;\r", "was rounded")
	term.press("\x03", "interrupted", prompt)
	term.press("SELECT 6 * 9 FROM invoices;\r", "| 54", prompt)
	term.press("\x04")
	go io.Copy(io.Discard, term) //nolint:errcheck // it ends when the terminal closes
	if err := term.process.Wait(); err != nil {
		t.Fatal(err)
	}

	term = startOnTerminal(t, history)
	term.press("", prompt)
	term.press("\x1b[A", "SELECT 6 * 9")
}

func TestImportShowsProgressOnATerminal(t *testing.T) {
	startOnTerminal(t, "", "import", ":memory:", "t", fileWith(t, "[1, 2]")).press("", "% |", "Imported 2 documents")
}

func TestAFileOpensAtThePromptAndItsTableFits(t *testing.T) {
	var members []string
	for i := range 40 {
		members = append(members, fmt.Sprintf(`"n%d": 1234567890%[1]d`, i))
	}
	file := filepath.Join(t.TempDir(), "wide.json")
	record := `[{"text": "` + strings.Repeat("語", 300) + `end", ` + strings.Join(members, ",") + "}]"
	if err := os.WriteFile(file, []byte(record), 0o600); err != nil {
		t.Fatal(err)
	}
	term := startOnTerminal(t, "", file)
	term.press("", "Writing the rows", "% |", "Found 1 record", "jsonb> ")
	term.press("SELECT text, n0 FROM wide;\r", "| "+strings.Repeat("語", 90)+"…", " | 12345678900 |", "jsonb> ")
	term.press("SELECT * FROM wide;\r", "of 42 columns fit", "jsonb> ")
	term.press(".whole on\r", "jsonb> ")
	term.press("SELECT * FROM wide;\r", "語end", "123456789039", "jsonb> ")
	term.press("exit\r", ".quit")
}

func TestAClosedPipeEndsTheCommandQuietly(t *testing.T) {
	var complaints strings.Builder
	process := exec.Command(built(t, "sqlite-jsonb"), ":memory:", "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n")
	output, _ := process.StdoutPipe()
	if process.Stderr = &complaints; process.Start() != nil {
		t.Fatal("it did not start")
	}
	output.Close()
	if _ = process.Wait(); complaints.Len() > 0 || process.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGPIPE {
		t.Errorf("it ended with %v, and said %q", process.ProcessState, complaints.String())
	}
}
