#ifndef JB_FORK_H
#define JB_FORK_H

typedef int jb_loader(void *db, char **message, const void *routines, const char *entry);

// In internal/bridge/entry.c.
jb_loader sqlite_jsonb_load;

// Returns the sqlite_jsonb_load that this process can use. If there is none, it returns one that says why.
jb_loader *jb_live_loader(void);

#endif
