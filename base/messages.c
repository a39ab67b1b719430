#include "base/messages.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const char *severity_name(enum severity severity)
{
	return severity == SEVERITY_ERROR ? "error" : "warning";
}

void message_add(struct messages *list, enum severity severity, struct place at, const char *rule,
		 const char *format, va_list arguments)
{
	list->errors += severity == SEVERITY_ERROR;
	if (list->omitted || list->count == MESSAGES_MAX) {
		list->omitted++;
		return;
	}

	struct message *message = ARENA_APPEND(&list->arena, list->items, list->count);

	at.file = arena_strdup(&list->arena, at.file);
	*message = (struct message){
		.severity = severity,
		.place = at,
		.text = arena_vprintf(&list->arena, format, arguments),
		.rule = rule,
		.sequence = list->count,
	};
}

void message_error(struct messages *list, struct place at, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	message_add(list, SEVERITY_ERROR, at, NULL, format, arguments);
	va_end(arguments);
}

void message_warning(struct messages *list, struct place at, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	message_add(list, SEVERITY_WARNING, at, NULL, format, arguments);
	va_end(arguments);
}

void message_hint(struct messages *list, const char *format, ...)
{
	va_list arguments;

	if (list->omitted || !list->count)
		return;
	va_start(arguments, format);
	list->items[list->count - 1].hint = arena_vprintf(&list->arena, format, arguments);
	va_end(arguments);
}

static int compare_places(const struct place *a, const struct place *b)
{
	int order = strcmp(a->file, b->file);

	if (order)
		return order;
	if (a->line != b->line)
		return a->line < b->line ? -1 : 1;
	return (a->column > b->column) - (a->column < b->column);
}

static int compare_messages(const void *left, const void *right)
{
	const struct message *a = left, *b = right;
	int order = compare_places(&a->place, &b->place);

	return order ? order : (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

static bool is_repeat(const struct message *kept, size_t count, const struct message *message)
{
	while (count-- && compare_places(&kept[count].place, &message->place) == 0)
		if (strcmp(kept[count].text, message->text) == 0)
			return true;
	return false;
}

void messages_sort(struct messages *list)
{
	size_t kept = 0;

	if (!list->count)
		return;
	qsort(list->items, list->count, sizeof(*list->items), compare_messages);
	for (size_t i = 0; i < list->count; i++) {
		if (is_repeat(list->items, kept, &list->items[i]))
			list->errors -= list->items[i].severity == SEVERITY_ERROR;
		else
			list->items[kept++] = list->items[i];
	}
	list->count = kept;
}

const char *place_describe(struct arena *arena, const struct place *at)
{
	if (at->column)
		return arena_printf(arena, "%s:%u:%u", at->file, at->line, at->column);
	return at->line ? arena_printf(arena, "%s:%u", at->file, at->line) : at->file;
}

void messages_print(const struct messages *list, FILE *out)
{
	FOR_EACH(message, list->items, list->count) {
		struct arena arena = { 0 };

		print_line(out, "%s: %s: %s%s", place_describe(&arena, &message->place),
			   severity_name(message->severity), message->text,
			   message->rule ? arena_printf(&arena, " [%s]", message->rule) : "");
		arena_release(&arena);
		if (message->hint)
			print_line(out, "  %s", message->hint);
	}
	if (list->omitted)
		print_line(out, "%zu more message%s not shown", list->omitted,
			   plural(list->omitted));
}

void messages_release(struct messages *list)
{
	arena_release(&list->arena);
	*list = (struct messages){ 0 };
}
