/* trace and sniff: telegrams from the daemon, a port or a file, to the terminal or a file. */
#include <signal.h>
#include <string.h>

#include "base/hex.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/describe.h"
#include "tools/ctl/sniffer.h"
#include "tools/ctl/telegram.h"

struct tracer {
	struct ctl *ctl;
	bool addresses[FDL_BROADCAST + 1];
	const char *services; /* ",a,b,", or NULL for all */
	int64_t left;	      /* negative for no end */
	struct capture *capture;
	struct telegram_words last;
	sigset_t stops;
};

static bool passes(const struct tracer *tracer, const struct telegram_words *words,
		   struct arena *arena)
{
	if (tracer->services &&
	    !strstr(tracer->services, arena_printf(arena, ",%s,", words->service)))
		return false;
	return !tracer->ctl->argument_count ||
	       (words->source >= 0 && tracer->addresses[words->source]) ||
	       (words->destination >= 0 && tracer->addresses[words->destination]) ||
	       (words->destination == FDL_BROADCAST && words->request);
}

static json_t *address_json(int address)
{
	return address < 0 ? json_null() : json_integer(address);
}

static const char *address_text(int address, struct arena *arena)
{
	return address < 0		  ? "?"
	       : address == FDL_BROADCAST ? "all"
					  : arena_printf(arena, "%d", address);
}

static void show(const struct tracer *tracer, const struct fdl_telegram *telegram,
		 const struct telegram_words *words, struct arena *arena)
{
	uint64_t time_us = telegram->time_ns / NS_PER_US;

	if (!tracer->ctl->json) {
		print_line(stdout, "%s %3s > %-3s %-*s%s",
			   describe_time(arena, ((double)time_us + 0.5) / 1e6, 6),
			   address_text(words->source, arena),
			   address_text(words->destination, arena), *words->detail ? 16 : 0,
			   words->service, words->detail);
		if (tracer->ctl->verbose)
			print_line(stdout, "%26s[%s]", "",
				   hex_format(arena, telegram->bytes, telegram->size));
		return;
	}

	json_t *object = JSON_OBJECT({
		{ "time_us", json_integer((json_int_t)time_us) },
		{ "source", address_json(words->source) },
		{ "destination", address_json(words->destination) },
		{ "service", json_text(words->service) },
		{ "request", json_boolean(words->request) },
		{ "detail", json_text(words->detail) },
		{ "bytes", json_hex(telegram->bytes, telegram->size) },
	});

	ctl_print_json_line(object);
	json_decref(object);
}

static bool take(void *context, const struct fdl_telegram *telegram)
{
	struct tracer *tracer = context;
	struct arena arena = { 0 };
	struct telegram_words words = telegram_describe(telegram, &tracer->last, &arena);

	if (tracer->left && passes(tracer, &words, &arena)) {
		/* Ctrl-C waits for the next flush, so that no file ends within a telegram. */
		if (tracer->capture) {
			sigprocmask(SIG_BLOCK, &tracer->stops, NULL);
			capture_write(tracer->capture, telegram);
		} else {
			show(tracer, telegram, &words, &arena);
		}
		tracer->left--;
	}
	/* A stray byte may come between a request and its reply. */
	if (words.destination >= 0 || telegram->size > 1)
		tracer->last = words;
	arena_release(&arena);
	return tracer->left;
}

static bool flush(void *context)
{
	struct tracer *tracer = context;
	bool written = tracer->capture ? capture_flush(tracer->capture) : fflush(stdout) == 0;

	sigprocmask(SIG_UNBLOCK, &tracer->stops, NULL);
	return written;
}

static bool take_batch(struct ctl *ctl UNUSED, const json_t *batch, void *context)
{
	struct tracer *tracer = context;
	json_t *entry;
	size_t index;

	if (json_integer_at(batch, "dropped")) {
		print_line(stderr,
			   "profibusctl: %lld telegrams were dropped: this reader is too slow",
			   json_integer_at(batch, "dropped"));
		tracer->last.request = false;
	}
	json_array_foreach(json_object_get(batch, "telegrams"), index, entry) {
		struct fdl_telegram telegram = { .time_ns = json_integer_at(entry, "time_us") *
							    NS_PER_US };
		ssize_t size = hex_parse(json_text_at(entry, "bytes"), telegram.bytes,
					 FDL_FRAME_MAX);

		telegram.size = size > 0 && size <= FDL_FRAME_MAX ? size : 0;
		take(tracer, &telegram);
	}
	return flush(tracer) && tracer->left;
}

static int choose_services(struct ctl *ctl, struct tracer *tracer)
{
	const char *list = ctl_option(ctl, OPTION_SERVICE), *all = NULL;

	for (const char *const *name = telegram_services; *name; name++)
		arena_join(&ctl->arena, &all, "%s", *name);
	for (char *rest = list ? arena_strdup(&ctl->arena, list) : NULL; rest;) {
		char *word = strsep(&rest, ",");
		const char *const *name = telegram_services;

		/* The standard's own spelling, such as Set_Prm, works too. */
		for (char *c = word; (c = strchr(c, '_'));)
			*c = '-';
		while (*name && strcasecmp(*name, word) != 0)
			name++;
		if (!*name)
			return ctl_usage(ctl, "there is no service \"%s\"; there are %s", word,
					 all);
		tracer->services = arena_printf(&ctl->arena, "%s%s,",
						tracer->services ? tracer->services : ",", *name);
	}
	return EXIT_DONE;
}

static int prepare(struct ctl *ctl, struct tracer *tracer, bool has_daemon)
{
	const char *count = ctl_option(ctl, OPTION_COUNT), *path = ctl_option(ctl, OPTION_WRITE);
	int status = choose_services(ctl, tracer);
	int64_t address;

	if (!status && count && !ctl_number(ctl, count, "--count", 1, INT32_MAX, &tracer->left))
		return EXIT_USAGE;
	FOR_EACH(slave, ctl->arguments, ctl->argument_count)
		if (!status && !(status = ctl_address(ctl, *slave, has_daemon, &address)))
			tracer->addresses[address] = true;
	if (!status && has_daemon)
		status = ctl_connect(ctl, false);
	sigemptyset(&tracer->stops);
	sigaddset(&tracer->stops, SIGINT);
	sigaddset(&tracer->stops, SIGTERM);
	return status || !path ? status : capture_create(ctl, path, &tracer->capture);
}

static int finish(struct ctl *ctl, struct tracer *tracer, int status)
{
	int closed = tracer->capture ? capture_close(ctl, tracer->capture) : EXIT_DONE;

	return status ? status : closed;
}

int run_trace(struct ctl *ctl)
{
	const char *path = ctl_option(ctl, OPTION_READ), *dropout = ctl_option(ctl, OPTION_DROPOUT);
	bool recent = ctl_option(ctl, OPTION_RECENT);
	struct tracer tracer = { ctl, .left = -1 };

	if (!!path + !!dropout + recent > 1)
		return ctl_usage(ctl, "give only one of --read, --recent and --dropout");

	int status = prepare(ctl, &tracer, !path);

	if (!status && path)
		status = capture_read(ctl, path, take, &tracer);
	else if (!status)
		status = ctl_stream(ctl, "Trace",
				    json_pack("{sb so}", "recent", recent, "dropout",
					      json_text(dropout)),
				    take_batch, &tracer);
	return finish(ctl, &tracer, status);
}

int run_sniff(struct ctl *ctl)
{
	struct tracer tracer = { ctl, .left = -1 };

	if (!ctl_option(ctl, OPTION_DEVICE))
		return ctl_usage(ctl, "--device PATH is needed");

	int status = prepare(ctl, &tracer, false);

	return finish(ctl, &tracer, status ? status : sniffer_run(ctl, take, flush, &tracer));
}
