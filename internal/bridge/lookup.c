// The one loop over JSON in C: $.a.b.c in a blob costs less than a crossing into Go does.
// It answers only for a plain integer. jsonpath.Path.Follow is its twin, and takes all else.
#include <string.h>

#include "bridge.h"

enum { TYPE_INT = 3, TYPE_TEXT = 7, TYPE_RAW_TEXT = 10, TYPE_OBJECT = 12, MOST_DIGITS = 18, MOST_KEYS = 32 };

typedef struct {
  const unsigned char *start, *end; // of the payload; start is NULL for none
  int type;
} element;

// Reads the header at `at`, which is before limit. Gives none for one that is damaged or rare.
static inline element element_at(const unsigned char *at, const unsigned char *limit) {
  size_t size = *at >> 4, header = 1, room = limit - at;
  if (size == 12 && room >= 2) {
    header = 2, size = at[1];
  } else if (size == 13 && room >= 3) {
    header = 3, size = at[1] << 8 | at[2];
  } else if (size >= 12) {
    return (element){0};
  }
  if (header + size > room) return (element){0};
  return (element){at + header, at + header + size, *at & 15};
}

// The last of a duplicate key wins, so this reads every member.
static inline element member_of(element object, const char *key, size_t size) {
  element found = {0};
  if (object.type != TYPE_OBJECT) return found;
  for (const unsigned char *at = object.start; at < object.end;) {
    element label = element_at(at, object.end);
    if ((label.type != TYPE_TEXT && label.type != TYPE_RAW_TEXT) || label.end == object.end) return (element){0};
    element value = element_at(label.end, object.end);
    if (!value.start) return value;
    if ((size_t)(label.end - label.start) == size && label.start[0] == key[0] && !memcmp(label.start, key, size)) found = value;
    at = value.end;
  }
  return found;
}

static inline int is_letter(char c) { return (unsigned char)((c | 0x20) - 'a') < 26 || c == '_'; }
static inline int is_digit(char c) { return (unsigned char)(c - '0') < 10; }

static int read_integer(element number, long long *result) {
  if (number.type != TYPE_INT || number.start == number.end) return 0;
  int is_negative = *number.start == '-';
  const unsigned char *at = number.start + is_negative;
  if (at == number.end || number.end - number.start > MOST_DIGITS || (*at == '0' && number.end - at > 1)) return 0;
  long long n = 0;
  for (; at < number.end; at++) {
    if (!is_digit(*at)) return 0;
    n = n * 10 + (*at - '0');
  }
  *result = is_negative ? -n : n;
  return 1;
}

// Returns 0 unless the path is only keys, and leads to an integer.
int jb_look_up(const jb_value *blob, const jb_value *path, long long *result) {
  const uint32_t shortest_sure = 12; // Go checks a shorter blob whole, since text can pass for one
  if (blob->kind != JB_BLOB || blob->size < shortest_sure || path->kind != JB_TEXT || path->size < 3) return 0;
  const unsigned char *start = (const unsigned char *)blob->as.bytes;
  element current = element_at(start, start + blob->size);
  const char *at = path->as.bytes, *end = at + path->size;
  if (current.end != start + blob->size || *at++ != '$') return 0;
  for (int keys = 0; at < end; keys++) {
    const char *key = at + 1;
    if (*at != '.' || key == end || !is_letter(*key) || keys == MOST_KEYS) return 0;
    for (at = key; at < end && (is_letter(*at) || is_digit(*at));) at++;
    current = member_of(current, key, at - key);
  }
  return read_integer(current, result);
}
