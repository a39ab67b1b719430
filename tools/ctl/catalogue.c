#include "tools/ctl/catalogue.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "gsd/reader.h"

/* .gsd, and the language variants .gse, .gsg and so on. */
static int is_gsd_name(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return dot && strlen(dot) == 4 && strncasecmp(dot, ".gs", 3) == 0;
}

static bool is_wanted(const struct gsd *gsd, const json_t *stations)
{
	json_t *station;
	size_t index;

	json_array_foreach(stations, index, station)
		if (json_is_integer(json_object_get(station, "ident")) &&
		    json_integer_at(station, "ident") ==
			    gsd_number(&gsd->station, GSD_IDENT_NUMBER))
			return !gsd_is_master(gsd);
	return false;
}

static int read_folder(struct ctl *ctl, const char *folder, const json_t *stations,
		       struct catalogue *catalogue)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, is_gsd_name, NULL);
	struct gsd_failure failure;

	if (count < 0)
		return -errno;
	FOR_EACH(entry, entries, count) {
		struct gsd *gsd =
			gsd_read_file(arena_printf(&ctl->arena, "%s/%s", folder, (*entry)->d_name),
				      NULL, &failure);

		if (gsd && is_wanted(gsd, stations))
			*ARENA_APPEND(&ctl->arena, catalogue->files, catalogue->count) = gsd;
		else
			gsd_destroy(gsd);
		free(*entry);
	}
	free(entries);
	return 0;
}

static int language_rank(const struct gsd *gsd)
{
	char letter = (char)(gsd->path[strlen(gsd->path) - 1] | 0x20);

	return letter == 'e' ? 0 : letter == 'd' ? 1 : 2;
}

/* Vendors count their files' versions in the name, and later ones have more modules. */
static int compare_files(const void *left, const void *right)
{
	const struct gsd *a = *(struct gsd *const *)left, *b = *(struct gsd *const *)right;
	int order = language_rank(a) - language_rank(b);

	if (!order)
		order = (a->module_count < b->module_count) - (a->module_count > b->module_count);
	return order ? order : strcasecmp(b->path, a->path);
}

int catalogue_load(struct ctl *ctl, const json_t *stations, struct catalogue *catalogue)
{
	static const char *usual[] = { ".", "/etc/profibusd", "/etc/profibusd/gsd" };
	const struct option_values *given = &ctl->options[OPTION_GSD];

	FOR_EACH(folder, given->count ? given->items : usual,
		 given->count ? given->count : ARRAY_SIZE(usual)) {
		int error = read_folder(ctl, *folder, stations, catalogue);

		if (error && given->count)
			return ctl_fail(ctl, "cannot read the GSD folder %s: %s", *folder,
					strerror(-error));
	}
	if (catalogue->count)
		qsort(catalogue->files, catalogue->count, sizeof(*catalogue->files), compare_files);
	return EXIT_DONE;
}

void catalogue_release(struct catalogue *catalogue)
{
	FOR_EACH(gsd, catalogue->files, catalogue->count)
		gsd_destroy(*gsd);
	catalogue->count = 0;
}

const struct gsd *catalogue_next(const struct catalogue *catalogue, int64_t ident, size_t *position)
{
	while (*position < catalogue->count) {
		const struct gsd *gsd = catalogue->files[(*position)++];

		if (gsd_number(&gsd->station, GSD_IDENT_NUMBER) == ident)
			return gsd;
	}
	return NULL;
}
