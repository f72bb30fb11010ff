// A child of fork() has none of the threads of Go's runtime, and a runtime cannot be started twice.
// But to the dynamic linker a copy of this library is another library, with a runtime of its own.
#define _GNU_SOURCE
#include "fork.h"

#ifndef __linux__

jb_loader *jb_live_loader(void) { return sqlite_jsonb_load; }

#else

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/memfd.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static char own_path[PATH_MAX];
static struct stat own_file;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static jb_loader *live = sqlite_jsonb_load; // NULL from a fork until a copy is loaded

static void forget_runtime(void) {
  pthread_mutex_init(&lock, NULL); // the thread that held it, if any, is gone
  live = NULL;
}

// The path is resolved now, since the process may change its directory.
__attribute__((constructor)) static void note_own_file(void) {
  Dl_info self;
  if (!dladdr(own_path, &self) || !realpath(self.dli_fname, own_path) || stat(own_path, &own_file) != 0) {
    own_path[0] = 0;
  }
  pthread_atfork(NULL, NULL, forget_runtime);
}

// An upgrade may have put another release in its place.
static int is_own_file(int file) {
  struct stat now;
  return fstat(file, &now) == 0 && now.st_size == own_file.st_size && now.st_mtime == own_file.st_mtime;
}

static int copy_all(int to, int from) {
  for (off_t done = 0; done < own_file.st_size;) {
    ssize_t sent = sendfile(to, from, &done, (size_t)(own_file.st_size - done));
    if (sent == 0 || (sent < 0 && errno != EINTR)) return 0;
  }
  return 1;
}

// dlopen knows a library by its name, and an ancestor's copy may have had this descriptor's number.
// So the name grows until it is new.
static void *open_as_new(int file) {
  char name[PATH_MAX] = "/proc/self/fd/";
  for (size_t end = sizeof "/proc/self/fd/" - 1; end < sizeof name - 16; end += 2) {
    snprintf(name + end, sizeof name - end, "./%d", file);
    void *known = dlopen(name, RTLD_NOW | RTLD_NOLOAD);
    if (!known) return dlopen(name, RTLD_NOW | RTLD_LOCAL);
    dlclose(known);
  }
  return NULL;
}

static jb_loader *load_copy(void) {
  int original = open(own_path, O_RDONLY | O_CLOEXEC);
  if (original < 0) return NULL;
  void *library = NULL;
  int copy = (int)syscall(SYS_memfd_create, "sqlite-jsonb", MFD_CLOEXEC); // glibc has no wrapper before 2.27
  if (copy >= 0) {
    if (is_own_file(original) && copy_all(copy, original)) library = open_as_new(copy);
    close(copy);
  }
  close(original);
  return library ? (jb_loader *)dlsym(library, "sqlite_jsonb_load") : NULL;
}

jb_loader *jb_live_loader(void) {
  pthread_mutex_lock(&lock);
  if (!live) live = load_copy();
  jb_loader *loader = live ? live : sqlite_jsonb_load;
  pthread_mutex_unlock(&lock);
  return loader;
}

#endif
