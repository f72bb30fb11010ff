#include "bridge.h"

// Makes room for size bytes, keeping the contents. Returns 0 if memory runs out.
int jb_reserve(jb_buffer *buffer, size_t size) {
  char *bytes = jb_host.realloc64(buffer->bytes, size);
  if (!bytes) return 0;
  buffer->bytes = bytes;
  buffer->capacity = size;
  return 1;
}

// Describes a value without copying it. Returns 0 if memory runs out.
int jb_read(sqlite3_value *from, jb_value *to) {
  *to = (jb_value){.kind = (uint8_t)jb_host.value_type(from)};
  switch (to->kind) {
  case JB_INTEGER: to->as.integer = jb_host.value_int64(from); return 1;
  case JB_FLOAT: to->as.real = jb_host.value_double(from); return 1;
  case JB_TEXT:
    to->as.bytes = (const char *)jb_host.value_text(from);
    to->size = (uint32_t)jb_host.value_bytes(from);
    return to->as.bytes != NULL;
  case JB_BLOB:
    to->as.bytes = jb_host.value_blob(from);
    to->size = (uint32_t)jb_host.value_bytes(from);
    return to->as.bytes != NULL || to->size == 0;
  default: to->kind = 0; return 1;
  }
}

void jb_give_with_subtype(sqlite3_context *context, const jb_value *value, const char *buffer) {
  jb_host.result_text(context, jb_text_of(value, buffer), (int)value->size, JB_TRANSIENT);
  jb_host.result_subtype(context, value->subtype);
}
