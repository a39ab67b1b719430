#include "daemon/log.h"

#include <linux/sockios.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"

enum {
	JOURNAL_PATIENCE_MS = 5000
};

static const char *bus;
static bool to_journal;

/*
 * journald finds an entry's unit through /proc, so the reason for a failed start would be
 * missing from "journalctl -u" if we were gone by then. A line on stderr comes with the unit's
 * name, and once journald has read one, it remembers the process.
 */
static void introduce_to_journal(void)
{
	fputs("starting version " PROFIBUSD_VERSION "\n", stderr);
	for (int ms = 0, unread; ms < JOURNAL_PATIENCE_MS; ms++) {
		if (ioctl(STDERR_FILENO, SIOCOUTQ, &unread) < 0 || !unread)
			return;
		usleep(1000);
	}
}

void log_open(const char *bus_name)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char own[64];

	bus = bus_name;
	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return;
	snprintf(own, sizeof(own), "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	to_journal = strcmp(stream, own) == 0;
	if (to_journal)
		introduce_to_journal();
}

static bool send_to_journal(struct arena *arena, int priority, const char *event,
			    const struct plan_slave *slave, const char *text)
{
	char *fields[] = {
		arena_printf(arena, "MESSAGE=%s", text_escape(arena, text)),
		arena_printf(arena, "PRIORITY=%d", priority),
		arena_printf(arena, "SYSLOG_IDENTIFIER=profibusd"),
		arena_printf(arena, "PROFIBUS_BUS=%s", text_escape(arena, bus)),
		arena_printf(arena, "PROFIBUS_EVENT=%s", event),
		slave ? arena_printf(arena, "PROFIBUS_SLAVE=%s", slave->name) : NULL,
		slave ? arena_printf(arena, "PROFIBUS_ADDRESS=%u", slave->settings->address) : NULL,
	};
	struct iovec vector[ARRAY_SIZE(fields)];
	int count = 0;

	FOR_EACH(field, fields, ARRAY_SIZE(fields))
		if (*field)
			vector[count++] = (struct iovec){ *field, strlen(*field) };
	return sd_journal_sendv(vector, count) >= 0;
}

static void print_to_stderr(int priority, const char *text)
{
	const char *label = priority <= LOG_ERR	      ? "error: "
			    : priority == LOG_WARNING ? "warning: "
						      : "";
	struct timespec now;
	struct tm local;
	char clock[32];

	clock_gettime(CLOCK_REALTIME, &now);
	strftime(clock, sizeof(clock), "%F %T", localtime_r(&now.tv_sec, &local));
	print_line(stderr, "%s.%03ld %s%s", clock, now.tv_nsec / 1000000, label, text);
}

void log_event(int priority, const char *event, const struct plan_slave *slave, const char *format,
	       ...)
{
	struct arena arena = { 0 };
	va_list arguments;

	va_start(arguments, format);
	const char *text = arena_vprintf(&arena, format, arguments);

	va_end(arguments);
	if (slave)
		text = arena_printf(&arena, "%s (%u): %s", slave->name, slave->settings->address,
				    text);
	if (!to_journal || !send_to_journal(&arena, priority, event, slave, text))
		print_to_stderr(priority, text);
	arena_release(&arena);
}

void log_messages(const struct messages *messages)
{
	struct arena arena = { 0 };

	if (!to_journal) {
		messages_print(messages, stderr);
		return;
	}
	FOR_EACH(message, messages->items, messages->count)
		log_event(message->severity == SEVERITY_ERROR ? LOG_ERR : LOG_WARNING,
			  "configuration", NULL, "%s: %s: %s%s%s",
			  place_describe(&arena, &message->place), severity_name(message->severity),
			  message->text, message->hint ? "; " : "",
			  message->hint ? message->hint : "");
	arena_release(&arena);
}
