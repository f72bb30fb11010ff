// Package uuid reads and makes UUIDs, as text in PostgreSQL's spelling.
//
//	id, err := uuid.Parse("{A0EEBC99-9C0B4EF8-BB6D6BB9-BD380A11}") // a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
package uuid

import (
	"crypto/rand"
	"encoding/binary"
	"encoding/hex"
	"strings"
	"sync"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Parse takes 32 digits, with a hyphen after any group of four and optional braces.
func Parse(text string) (string, error) {
	rest, digits := text, ""
	if len(rest) > 2 && rest[0] == '{' && rest[len(rest)-1] == '}' {
		rest = rest[1 : len(rest)-1]
	}
	for len(digits) < 32 && len(rest) >= 4 {
		digits, rest = digits+strings.ToLower(rest[:4]), rest[4:]
		if len(digits) < 32 {
			rest = strings.TrimPrefix(rest, "-")
		}
	}
	if _, err := hex.DecodeString(digits); err != nil || len(digits) != 32 || rest != "" {
		return "", sqlstate.InvalidText.Errorf("%s is not a UUID", excerpt.Quoted(text))
	}
	return hyphenated(digits), nil
}

func hyphenated(digits string) string {
	return digits[:8] + "-" + digits[8:12] + "-" + digits[12:16] + "-" + digits[16:20] + "-" + digits[20:]
}

func random() (id [16]byte) {
	rand.Read(id[:])
	return id
}

func withVersion(id [16]byte, version byte) string {
	id[6] = id[6]&0x0f | version<<4
	id[8] = id[8]&0x3f | 0x80
	return hyphenated(hex.EncodeToString(id[:]))
}

// V4 returns a random UUID.
func V4() string { return withVersion(random(), 4) }

// clock is the time of the last V7, in 4096ths of a millisecond.
var clock struct {
	sync.Mutex
	ticks uint64
}

// V7 returns a UUID that starts with the time. In one process, each is greater than the last.
func V7(now time.Time) string {
	const tickBits = 12
	ticks := uint64(now.UnixMilli())<<tickBits | uint64(now.Nanosecond()%1e6)<<tickBits/1e6
	clock.Lock()
	ticks = max(ticks, clock.ticks+1)
	clock.ticks = ticks
	clock.Unlock()

	id := random()
	binary.BigEndian.PutUint64(id[:], ticks>>tickBits<<16|ticks%(1<<tickBits))
	return withVersion(id, 7)
}
