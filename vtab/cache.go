package vtab

import "strings"

// cache keeps what was compiled from recently used text. It has two generations: when the
// young one fills, the old one is dropped, and whatever is still in use has moved up by then.
// So a statement's constant path is compiled once, however many others come from a column.
type cache[T any] struct {
	lastKey    string
	last       T
	young, old map[string]cached[T]
	youngBytes int
}

type cached[T any] struct {
	key   string
	value T
}

const cacheEntries, cacheBytes = 128, 256 << 10 // in each generation

// get returns compile(key), which must not depend on anything else. It keeps no reference to key.
func (c *cache[T]) get(key string, compile func(string) (T, error)) (T, error) {
	if key == c.lastKey && key != "" {
		return c.last, nil
	}
	entry, found := c.young[key]
	if !found {
		if entry, found = c.old[key]; !found {
			var err error
			entry.key = strings.Clone(key)
			if entry.value, err = compile(entry.key); err != nil {
				return entry.value, err
			}
		}
		if c.young == nil || len(c.young) >= cacheEntries || c.youngBytes >= cacheBytes {
			c.old, c.young, c.youngBytes = c.young, map[string]cached[T]{}, 0
		}
		c.young[entry.key] = entry
		c.youngBytes += len(key)
	}
	c.lastKey, c.last = entry.key, entry.value
	return entry.value, nil
}
