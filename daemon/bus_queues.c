#include "daemon/bus_queues.h"

bool bus_event_has_room(const struct bus_event_queue *queue, uint32_t spare)
{
	return queue->written - queue->read + spare < BUS_EVENTS_MAX;
}

struct bus_event *bus_event_reserve(struct bus_event_queue *queue, uint32_t spare)
{
	if (bus_event_has_room(queue, spare))
		return &queue->events[atomic_load(&queue->written) % BUS_EVENTS_MAX];
	counter_add(&queue->lost, 1);
	return NULL;
}

void bus_event_commit(struct bus_event_queue *queue)
{
	atomic_store_explicit(&queue->written, queue->written + 1, memory_order_release);
}

const struct bus_event *bus_event_peek(const struct bus_event_queue *queue, uint32_t end)
{
	uint32_t read = queue->read;

	return (int32_t)(end - read) > 0 ? &queue->events[read % BUS_EVENTS_MAX] : NULL;
}

void bus_event_consume(struct bus_event_queue *queue)
{
	atomic_store_explicit(&queue->read, queue->read + 1, memory_order_release);
}

void bus_job_push(struct bus_job_queue *queue, struct bus_job *job)
{
	job->next = queue->newest;
	while (!atomic_compare_exchange_weak(&queue->newest, &job->next, job))
		;
}

struct bus_job *bus_job_take_all(struct bus_job_queue *queue)
{
	struct bus_job *oldest = NULL;

	/* The bus thread asks after each reply, and looking is cheaper than exchanging. */
	if (!queue->newest)
		return NULL;
	for (struct bus_job *job = atomic_exchange(&queue->newest, NULL), *next; job; job = next) {
		next = job->next;
		job->next = oldest;
		oldest = job;
	}
	return oldest;
}
