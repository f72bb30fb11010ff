#include "_cgo_export.h"
#include "bridge.h"

enum {
  ARGUMENTS_ON_STACK = 8,
  LARGEST_KEPT_BUFFER = 1 << 20,
  SKIPPED_AFTER_MISS = 15, // so that a scan for something other than integers does not read each blob twice
};

static void finish(sqlite3_context *context, jb_function *function, const jb_result *result) {
  if (result->failure.code == JB_OK && !result->is_blob) {
    jb_give(context, &result->value, function->text.bytes);
  } else if (result->failure.code == JB_OK) {
    jb_host.result_blob(context, jb_text_of(&result->value, function->text.bytes), (int)result->value.size, JB_TRANSIENT);
  } else if (result->failure.message) {
    jb_host.result_error(context, result->failure.message, -1);
    jb_host.result_error_code(context, result->failure.code);
    jb_host.free(result->failure.message);
  } else {
    jb_host.result_error_nomem(context);
  }
  if (function->text.capacity > LARGEST_KEPT_BUFFER) {
    jb_host.free(function->text.bytes);
    function->text = (jb_buffer){0};
  }
}

// Makes one crossing into Go. state is NULL for a scalar function.
static void invoke(sqlite3_context *context, uintptr_t *state, int takes_back, int count, sqlite3_value **sources) {
  if (jb_forked) {
    jb_host.result_error(context, JB_FORK_MESSAGE, -1);
    return;
  }
  jb_function *function = jb_host.user_data(context);
  jb_value on_stack[ARGUMENTS_ON_STACK];
  jb_value *arguments = count <= ARGUMENTS_ON_STACK ? on_stack : jb_host.realloc64(NULL, count * sizeof(jb_value));
  int readable = arguments != NULL;
  for (int i = 0; readable && i < count; i++) {
    readable = jb_read(sources[i], &arguments[i]);
    if (function->reads_subtypes) arguments[i].subtype = (uint8_t)jb_host.value_subtype(sources[i]);
  }

  jb_result result = {0};
  if (!readable) {
    result.failure.code = JB_NOMEM;
  } else if (state) {
    jbGoStep(function, state, takes_back, arguments, count, &result);
  } else {
    jbGoCall(function, arguments, count, &result);
  }
  finish(context, function, &result);
  if (arguments != on_stack) jb_host.free(arguments);
}

static void call(sqlite3_context *context, int count, sqlite3_value **sources) {
  invoke(context, NULL, 0, count, sources);
}

static void keep_or_call(sqlite3_context *context, int count, sqlite3_value **sources) {
  if (count == 1 && jb_host.value_type(sources[0]) == JB_INTEGER) {
    long long n = jb_host.value_int64(sources[0]);
    long long largest = ((jb_function *)jb_host.user_data(context))->promises.largest_kept;
    if (-largest <= n && n <= largest) {
      jb_host.result_int64(context, n);
      return;
    }
  }
  call(context, count, sources);
}

static void look_up_or_call(sqlite3_context *context, int count, sqlite3_value **sources) {
  jb_function *function = jb_host.user_data(context);
  if (count == 2 && jb_host.value_type(sources[0]) == JB_BLOB && --function->lookups_to_skip < 0) {
    jb_value blob, path;
    long long n;
    int found = jb_read(sources[0], &blob) && jb_read(sources[1], &path) && jb_look_up(&blob, &path, &n);
    function->lookups_to_skip = found ? 0 : SKIPPED_AFTER_MISS;
    if (found) {
      jb_host.result_int64(context, n);
      return;
    }
  }
  call(context, count, sources);
}

static void accumulate(sqlite3_context *context, int takes_back, int count, sqlite3_value **sources) {
  uintptr_t *state = jb_host.aggregate_context(context, sizeof *state);
  if (state) {
    invoke(context, state, takes_back, count, sources);
  } else {
    jb_host.result_error_nomem(context);
  }
}

static void step(sqlite3_context *context, int count, sqlite3_value **sources) {
  accumulate(context, 0, count, sources);
}

static void inverse(sqlite3_context *context, int count, sqlite3_value **sources) {
  accumulate(context, 1, count, sources);
}

static void report(sqlite3_context *context, int is_last) {
  if (jb_forked) {
    jb_host.result_error(context, JB_FORK_MESSAGE, -1);
    return;
  }
  jb_function *function = jb_host.user_data(context);
  uintptr_t *state = jb_host.aggregate_context(context, 0);
  jb_result result = {0};
  jbGoFinal(function, state ? *state : 0, is_last, &result);
  finish(context, function, &result);
}

static void value(sqlite3_context *context) { report(context, 0); }

static void final(sqlite3_context *context) { report(context, 1); }

int jb_create_function(sqlite3 *db, const char *name, int flags, int form, jb_function *function) {
  if (jb_host.libversion_number() < 3045000) flags &= ~JB_RESULT_SUBTYPE;
  if (form == JB_WINDOW && jb_host.create_window_function) {
    return jb_host.create_window_function(db, name, -1, flags | JB_UTF8, function, step, final, value, inverse,
                                          jb_destroy_function);
  }
  int aggregate = form != JB_SCALAR;
  jb_promises promises = function->promises;
  jb_callback scalar = promises.largest_kept ? keep_or_call : promises.follows_path ? look_up_or_call : call;
  return jb_host.create_function_v2(db, name, -1, flags | JB_UTF8, function, aggregate ? NULL : scalar,
                                    aggregate ? step : NULL, aggregate ? final : NULL, jb_destroy_function);
}
