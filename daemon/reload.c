#include "daemon/reload.h"

#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "base/json.h"
#include "config/diff.h"
#include "daemon/call.h"
#include "daemon/jobs.h"
#include "daemon/log.h"
#include "daemon/port.h"
#include "daemon/service.h"
#include "daemon/slaves.h"
#include "daemon/watch.h"

struct reload {
	struct plan *plan;
	bool kept[FDL_ADDRESS_COUNT];
	struct bus_slave_setup setups[FDL_ADDRESS_COUNT];
	bool restarts_bus;
	enum dp_mode mode; /* to return to */
	json_t *reply;
};

static json_t *describe(const struct plan_diff *diff, const struct messages *messages, bool applied)
{
	json_t *slaves = json_array();

	FOR_EACH(entry, diff->slaves, diff->count)
		json_array_append_new(
			slaves,
			JSON_OBJECT({
				{ "name", json_text(entry->slave->name) },
				{ "address", json_integer(entry->slave->settings->address) },
				{ "action", json_text(diff_action_name(entry->action)) },
				{ "reason", json_text(entry->reason) },
			}));
	return JSON_OBJECT({
		{ "applied", json_boolean(applied) },
		{ "bus_restart", json_text(diff->bus_restart) },
		{ "slaves", slaves },
		{ "messages", json_messages(messages) },
	});
}

static void finish(struct daemon *daemon, struct bus_job *job)
{
	struct reload *reload = job->context;
	bool rescheduled = reload->plan->priority != daemon->plan->priority ||
			   reload->plan->cpu != daemon->plan->cpu ||
			   reload->plan->busy_poll != daemon->plan->busy_poll;

	slaves_adopt(daemon, reload->plan, reload->setups);
	daemon->reloading = daemon->restarting = false;
	if (reload->restarts_bus && !daemon->stopping) {
		port_open(daemon, false);
		jobs_submit(daemon, &(struct bus_job){
					    .command = { DP_COMMAND_MODE, .mode = reload->mode } });
	}
	if (rescheduled)
		service_apply_real_time(daemon);
	else
		service_lock_memory(daemon);
	daemon->image->shared->generation++;
	process_image_signal(daemon->image);
	watch_note_reload(daemon);
	service_update_status(daemon);
	sd_notify(false, "READY=1");
	call_reply(job->client, reload->reply);
	free(reload);
	if (daemon->reload_again) {
		daemon->reload_again = false;
		reload_start(daemon, NULL, false, false);
	}
}

static void configure(struct daemon *daemon, struct reload *reload, struct client *client)
{
	jobs_submit(daemon, &(struct bus_job){ .command = { DP_COMMAND_CONFIGURE,
							    .settings = &reload->plan->dp,
							    .kept = reload->kept },
					       .setups = reload->setups,
					       .done = finish,
					       .context = reload,
					       .client = client });
}

static void continue_offline(struct daemon *daemon, struct bus_job *job)
{
	port_close(daemon);
	configure(daemon, job->context, job->client);
}

static void apply(struct daemon *daemon, struct client *client, struct plan *plan,
		  const struct plan_diff *diff, json_t *reply)
{
	struct reload *reload = must_alloc(sizeof(*reload));

	*reload = (struct reload){ plan, .restarts_bus = diff->bus_restart,
				   .mode = daemon->image->mode, .reply = reply };
	log_event(LOG_NOTICE, "reload", NULL, "reloading %s for %s%s%s", plan->path,
		  call_requester(client),
		  diff->bus_restart ? "; the whole bus restarts because " : "",
		  diff->bus_restart ? diff->bus_restart : "");
	FOR_EACH(entry, diff->slaves, diff->count) {
		reload->kept[entry->slave->settings->address] = entry->action == DIFF_KEEP;
		if (entry->action != DIFF_KEEP && !diff->bus_restart)
			log_event(LOG_INFO, "reload", entry->slave, "%s%s%s",
				  diff_action_name(entry->action), entry->reason ? ": " : "",
				  entry->reason ? entry->reason : "");
	}
	slaves_prepare(daemon, plan, reload->kept, reload->setups);
	daemon->reloading = true;
	daemon->restarting = diff->bus_restart;
	sd_notify(false, "RELOADING=1");
	if (diff->bus_restart)
		jobs_submit(daemon,
			    &(struct bus_job){ .command = { DP_COMMAND_MODE, .mode = DP_OFFLINE },
					       .done = continue_offline,
					       .context = reload,
					       .client = client });
	else
		configure(daemon, reload, client);
}

static void refuse_errors(struct client *client, const struct messages *messages, bool dry_run)
{
	if (!dry_run) {
		log_messages(messages);
		log_event(LOG_ERR, "reload", NULL,
			  "the reload for %s is refused; the bus runs on unchanged",
			  call_requester(client));
	}
	call_fail_with(client, "InvalidConfiguration",
		       json_pack("{ss so}", "message",
				 "the configuration has errors, so nothing was changed", "messages",
				 json_messages(messages)));
}

static void judge(struct daemon *daemon, struct client *client, struct plan *plan,
		  const struct messages *messages, bool dry_run, bool restart_bus)
{
	unsigned int watchdogs_ms[FDL_ADDRESS_COUNT];
	struct arena arena = { 0 };

	for (size_t address = 0; address < FDL_ADDRESS_COUNT; address++)
		watchdogs_ms[address] = daemon->slaves[address].watchdog_ms;

	struct plan_diff diff = plan_compare(daemon->plan, plan, watchdogs_ms, &arena);

	if (dry_run) {
		call_reply(client, describe(&diff, messages, false));
	} else if (diff.bus_restart && !restart_bus) {
		const char *text =
			arena_printf(&arena,
				     "nothing was changed: the whole bus would restart because %s; "
				     "to allow that, use profibusctl reload --restart-bus",
				     diff.bus_restart);

		log_event(LOG_ERR, "reload", NULL, "the reload for %s is refused: %s",
			  call_requester(client), text);
		call_fail(client, "BusRestartNeeded", "%s", text);
	} else {
		log_messages(messages);
		apply(daemon, client, plan, &diff, describe(&diff, messages, true));
		plan = NULL;
	}
	plan_destroy(plan);
	arena_release(&arena);
}

void reload_start(struct daemon *daemon, struct client *client, bool dry_run, bool restart_bus)
{
	struct messages messages = { 0 };

	if (daemon->stopping) {
		call_fail(client, "WrongState", "the daemon is stopping");
		return;
	}
	if (daemon->reloading) {
		daemon->reload_again |= !client;
		call_fail(client, "Busy", "another reload is under way; try again");
		return;
	}
	service_excuse_from_watchdog(true);

	struct plan *plan = plan_load(daemon->options.config, daemon->options.device, &messages);

	service_excuse_from_watchdog(false);
	if (plan)
		judge(daemon, client, plan, &messages, dry_run, restart_bus);
	else
		refuse_errors(client, &messages, dry_run);
	messages_release(&messages);
}
