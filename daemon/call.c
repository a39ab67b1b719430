#include "daemon/call.h"

#include <string.h>

#include "base/json.h"
#include "base/names.h"
#include "ipc/varlink.h"

#define SERVICE "org.varlink.service."

enum {
	/* A client may leave while its job runs, so the number of clients does not bound them. */
	JOBS_MAX = 1024
};

static void send_reply(struct client *client, const char *error, json_t *parameters, bool continues)
{
	json_t *reply = json_pack("{ss* so so*}", "error", error, "parameters",
				  parameters ? parameters : json_object(), "continues",
				  continues ? json_true() : NULL);

	if (client && !client->oneway)
		client_send(client, reply);
	else
		json_decref(reply);
}

void call_reply(struct client *client, json_t *parameters)
{
	send_reply(client, NULL, parameters, false);
}

void call_continue(struct client *client, json_t *parameters)
{
	send_reply(client, NULL, parameters, true);
}

void call_fail_with(struct client *client, const char *error, json_t *parameters)
{
	char name[96];

	snprintf(name, sizeof(name), "%s%s", strchr(error, '.') ? "" : VARLINK_INTERFACE ".",
		 error);
	send_reply(client, name, parameters, false);
}

void call_fail(struct client *client, const char *error, const char *format, ...)
{
	struct arena arena = { 0 };
	va_list arguments;

	va_start(arguments, format);
	call_fail_with(client, error,
		       json_pack("{so}", "message",
				 json_text(arena_vprintf(&arena, format, arguments))));
	va_end(arguments);
	arena_release(&arena);
}

void call_fail_parameter(struct client *client, const char *name)
{
	call_fail_with(client, SERVICE "InvalidParameter", json_pack("{ss}", "parameter", name));
}

const char *call_requester(const struct client *client)
{
	return client ? client->requester : "SIGHUP";
}

static bool has_type(const json_t *value, char type)
{
	switch (type) {
	case 's':
		return json_is_string(value);
	case 'i':
		return json_is_integer(value);
	case 'b':
		return json_is_boolean(value);
	case '[':
		return json_is_array(value);
	default:
		return value;
	}
}

static bool is_declared(const char *signature, const char *name)
{
	size_t length = strlen(name);

	for (const char *entry = signature; *entry; entry += strspn(entry, " ")) {
		if (strcspn(entry, ":") == length && strncmp(entry, name, length) == 0)
			return true;
		entry += strcspn(entry, " ");
	}
	return false;
}

bool call_check_parameters(struct client *client, json_t *object, const char *signature)
{
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		if (!is_declared(signature, key)) {
			call_fail_parameter(client, key);
			return false;
		}
	}
	for (const char *entry = signature; *entry; entry += strspn(entry, " ")) {
		char name[32];
		int length = (int)strcspn(entry, ":");
		bool optional = entry[length + 1] == '?';

		snprintf(name, sizeof(name), "%.*s", length, entry);
		if (json_is_null(json_object_get(object, name)))
			json_object_del(object, name);
		value = json_object_get(object, name);
		if (value ? !has_type(value, entry[length + 1 + optional]) : !optional) {
			call_fail_parameter(client, name);
			return false;
		}
		entry += strcspn(entry, " ");
	}
	return true;
}

const struct plan_slave *call_find_slave(struct client *client, const json_t *name)
{
	const struct daemon *daemon = client->daemon;
	struct suggestion suggestion = { .wanted = json_string_value(name) };

	if (!suggestion.wanted) {
		call_fail_parameter(client, "slaves");
		return NULL;
	}

	const struct plan_slave *found = plan_find_slave(daemon->plan, suggestion.wanted);

	if (found)
		return found;
	FOR_EACH_SLAVE_OF(slave, daemon)
		suggestion_offer(&suggestion, slave->name);
	if (suggestion.best)
		call_fail(client, "NoSuchSlave",
			  "there is no slave \"%.80s\"; did you mean \"%s\"?", suggestion.wanted,
			  suggestion.best);
	else
		call_fail(client, "NoSuchSlave",
			  "there is no slave \"%.80s\"; profibusctl status lists them",
			  suggestion.wanted);
	return NULL;
}

bool call_may_submit(struct client *client)
{
	const struct daemon *daemon = client->daemon;

	if (daemon->stopping || daemon->restarting)
		call_fail(client, "WrongState",
			  daemon->stopping ? "the daemon is stopping"
					   : "the bus is restarting; try again");
	else if (daemon->job_count >= JOBS_MAX)
		call_fail(client, "Busy", "too many requests are waiting for the bus; try again");
	else
		return true;
	return false;
}

static const struct method *find_method(struct client *client, const char *name)
{
	const char *dot = strrchr(name, '.');
	size_t length = dot ? (size_t)(dot - name) : 0;

	for (const struct interface *interface = interfaces; dot && interface->name; interface++) {
		if (strlen(interface->name) != length ||
		    strncmp(interface->name, name, length) != 0)
			continue;
		for (const struct method *method = interface->methods; method->name; method++)
			if (strcmp(method->name, dot + 1) == 0)
				return method;
		dot = NULL;
	}
	if (dot)
		call_fail_with(client, SERVICE "InterfaceNotFound",
			       json_pack("{ss%}", "interface", name, length));
	else
		call_fail_with(client, SERVICE "MethodNotFound", json_pack("{ss}", "method", name));
	return NULL;
}

static void run(struct client *client, const json_t *call)
{
	const struct method *method = find_method(client, json_text_at(call, "method"));
	json_t *given = json_object_get(call, "parameters");
	json_t *parameters = !given || json_is_null(given) ? json_object() : json_incref(given);

	if (!method)
		goto out;
	if (!json_is_object(parameters))
		call_fail_parameter(client, "parameters");
	else if (method->kind == METHOD_CONTROLS && !client->may_control)
		call_fail_with(client, SERVICE "PermissionDenied", NULL);
	else if (method->kind == METHOD_STREAMS && (client->oneway || !json_flag_at(call, "more")))
		call_fail_with(client, SERVICE "ExpectedMore", NULL);
	else if (call_check_parameters(client, parameters, method->parameters))
		method->handle(client, parameters);
out:
	json_decref(parameters);
}

void call_dispatch(struct client *client, const char *message, size_t length)
{
	json_error_t error;
	json_t *call = json_loadb(message, length, JSON_REJECT_DUPLICATES, &error);

	client->oneway = json_flag_at(call, "oneway");
	if (!call)
		call_fail(client, "InvalidMessage", "the message is not JSON: %s", error.text);
	else if (!json_is_string(json_object_get(call, "method")))
		call_fail(client, "InvalidMessage",
			  "a call is a JSON object with \"method\", ended by a NUL byte");
	else
		run(client, call);
	json_decref(call);
}
