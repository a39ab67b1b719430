/* Faults in a user's files, each with its place, cause and remedy. */
#pragma once

#include <stdio.h>

#include "base/memory.h"

enum severity {
	SEVERITY_WARNING,
	SEVERITY_ERROR,
};

struct place {
	const char *file;
	unsigned int line, column; /* from 1; 0 where there is none */
};

struct message {
	enum severity severity;
	struct place place;
	const char *text;
	const char *hint; /* the remedy, or NULL */
	const char *rule; /* a stable name for scripts, or NULL */
	size_t sequence;
};

/* A zeroed list is empty and ready. It owns copies of all that it is given. */
struct messages {
	struct arena arena;
	struct message *items;
	size_t count;
	size_t errors;	/* omitted ones included */
	size_t omitted; /* beyond MESSAGES_MAX, so that a file of noise cannot fill the memory */
};

enum {
	MESSAGES_MAX = 10000
};

PRINTF_LIKE(3) void message_error(struct messages *list, struct place at, const char *format, ...);
PRINTF_LIKE(3)
void message_warning(struct messages *list, struct place at, const char *format, ...);
/* `rule` must be a literal or NULL. */
void message_add(struct messages *list, enum severity severity, struct place at, const char *rule,
		 const char *format, va_list arguments) __attribute__((format(printf, 5, 0)));
/* Gives the remedy for the message added last. */
PRINTF_LIKE(2) void message_hint(struct messages *list, const char *format, ...);

/* Orders by place and drops repeats, such as one fault seen through several YAML aliases. */
void messages_sort(struct messages *list);
void messages_print(const struct messages *list, FILE *out);
void messages_release(struct messages *list);

const char *severity_name(enum severity severity);
/* "line1.yaml:14:9", as far as it is known. */
const char *place_describe(struct arena *arena, const struct place *at);
