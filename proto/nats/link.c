#include "proto/nats/link.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

#include "proto/nats/options.h"

enum { MOST_QUEUED_BYTES = 8 << 20, QUEUED_FIELD = 1 };
enum { LOOK_NANOSECONDS = 100000000, RETRY_NANOSECONDS = 500000000, NANOSECONDS = 1000000000 };

struct queue {
    uint8_t *data;
    size_t size, capacity;
};

/* Sorted. */
struct subjects {
    char **names;
    size_t count;
};

struct nats_link {
    natsOptions *options;
    char *credentials_file;
    struct link_text address;
    pthread_t thread;
    int descriptor;

    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t references; /* the owner's, and one for each subscription that libnats may still call back for */
    bool stopping, attempted, connected, has_wanted;
    natsStatus failure;
    struct queue outgoing, incoming;
    struct subjects wanted;

    /* The thread's own. */
    natsConnection *connection;
    struct subjects subjects;
    natsSubscription **subscriptions; /* of `subjects`, or NULL if they have yet to be made */
};

/* Returns where the content goes, or NULL if there is no room. */
static uint8_t *queue_add(struct queue *queue, size_t content_size)
{
    size_t end = queue->size + field_size(QUEUED_FIELD, content_size);
    if (queue->size >= MOST_QUEUED_BYTES)
        return NULL;
    if (end > queue->capacity) {
        uint8_t *data = realloc(queue->data, 2 * end);
        if (!data)
            return NULL;
        *queue = (struct queue){data, queue->size, 2 * end};
    }
    uint8_t *content = field_begin(queue->data + queue->size, QUEUED_FIELD, content_size);
    queue->size = end;
    return content;
}

static byte_span queue_take(struct queue *queue)
{
    byte_span all = span_of(queue->data, queue->size);
    *queue = (struct queue){0};
    return all;
}

static void subjects_free(struct subjects subjects)
{
    for (size_t i = 0; i < subjects.count; i++)
        free(subjects.names[i]);
    free((void *)subjects.names);
}

static void release(void *context)
{
    struct nats_link *link = context;
    pthread_mutex_lock(&link->lock);
    bool last = --link->references == 0;
    pthread_mutex_unlock(&link->lock);
    if (!last)
        return;
    natsOptions_Destroy(link->options);
    free(link->credentials_file);
    subjects_free(link->wanted);
    subjects_free(link->subjects);
    free(link->outgoing.data);
    free(link->incoming.data);
    pthread_cond_destroy(&link->changed);
    pthread_mutex_destroy(&link->lock);
    free(link);
}

/* ---- The threads of the link and of libnats ---- */

/* A server refuses one subject and goes on with the others, which would pass for a link that works. */
static bool is_forbidden(natsConnection *connection)
{
    const char *text;
    return natsConnection_GetLastError(connection, &text) == NATS_NOT_PERMITTED;
}

static void on_message(natsConnection *connection, natsSubscription *subscription, natsMsg *message, void *context)
{
    (void)subscription;
    if (is_forbidden(connection)) {
        natsMsg_Destroy(message);
        return;
    }
    struct nats_link *link = context;
    byte_span bytes = span_of(natsMsg_GetData(message), (size_t)natsMsg_GetDataLength(message));
    pthread_mutex_lock(&link->lock);
    if (!link->stopping && link->incoming.size == 0)
        eventfd_write(link->descriptor, 1);
    uint8_t *content = queue_add(&link->incoming, bytes.len);
    if (content)
        span_copy(content, bytes);
    pthread_mutex_unlock(&link->lock);
    natsMsg_Destroy(message);
}

static natsStatus subscribe(struct nats_link *link, const char *subject, natsSubscription **subscription)
{
    pthread_mutex_lock(&link->lock);
    link->references++;
    pthread_mutex_unlock(&link->lock);
    natsStatus status = natsConnection_Subscribe(subscription, link->connection, subject, on_message, link);
    if (status == NATS_OK)
        return natsSubscription_SetOnCompleteCB(*subscription, release, link);
    pthread_mutex_lock(&link->lock);
    link->references--;
    pthread_mutex_unlock(&link->lock);
    return status;
}

static void unsubscribe_all(struct nats_link *link)
{
    for (size_t i = 0; link->subscriptions && i < link->subjects.count; i++)
        natsSubscription_Destroy(link->subscriptions[i]);
    free((void *)link->subscriptions);
    link->subscriptions = NULL;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Returns the subscription that there is already, which is then the caller's, or NULL. */
static natsSubscription *take_subscription(struct nats_link *link, const char *subject)
{
    if (!link->subscriptions || link->subjects.count == 0)
        return NULL;
    char **found = (char **)bsearch((const void *)&subject, (const void *)link->subjects.names, link->subjects.count,
                                    sizeof subject, by_name);
    if (!found)
        return NULL;
    natsSubscription *subscription = link->subscriptions[found - link->subjects.names];
    link->subscriptions[found - link->subjects.names] = NULL;
    return subscription;
}

/* `wanted` may be the link's own subjects. */
static natsStatus follow(struct nats_link *link, struct subjects wanted)
{
    natsSubscription **made = (natsSubscription **)calloc(wanted.count + 1, sizeof(natsSubscription *));
    natsStatus status = made ? NATS_OK : NATS_NO_MEMORY;
    for (size_t i = 0; status == NATS_OK && i < wanted.count; i++) {
        made[i] = take_subscription(link, wanted.names[i]);
        if (!made[i])
            status = subscribe(link, wanted.names[i], &made[i]);
    }
    unsubscribe_all(link);
    if (wanted.names != link->subjects.names)
        subjects_free(link->subjects);
    link->subjects = wanted;
    link->subscriptions = made;
    return status;
}

/* Each field is a subject with its terminator, and then the message. */
static natsStatus publish_all(struct nats_link *link, byte_span rest)
{
    natsStatus status = NATS_OK;
    for (struct field field; status == NATS_OK && rest.len > 0 && any_field_take(&rest, &field);) {
        const char *subject = (const char *)field.content.data;
        byte_span message = span_after(field.content, strlen(subject) + 1);
        status = natsConnection_Publish(link->connection, subject, message.data, (int)message.len);
    }
    return status;
}

static struct timespec moment_after(long nanoseconds)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    nanoseconds += now.tv_nsec;
    return (struct timespec){now.tv_sec + nanoseconds / NANOSECONDS, nanoseconds % NANOSECONDS};
}

/* Returns why the connection has ended. */
static natsStatus serve(struct nats_link *link)
{
    natsStatus status = follow(link, link->subjects);
    while (status == NATS_OK && !natsConnection_IsClosed(link->connection)) {
        struct timespec next_look = moment_after(LOOK_NANOSECONDS);
        pthread_mutex_lock(&link->lock);
        if (!link->stopping && !link->has_wanted && link->outgoing.size == 0)
            pthread_cond_clockwait(&link->changed, &link->lock, CLOCK_MONOTONIC, &next_look);
        bool has_wanted = link->has_wanted, stopping = link->stopping;
        struct subjects wanted = link->wanted;
        byte_span outgoing = queue_take(&link->outgoing);
        link->wanted = (struct subjects){0};
        link->has_wanted = false;
        pthread_mutex_unlock(&link->lock);
        if (has_wanted)
            status = follow(link, wanted);
        if (status == NATS_OK)
            status = stopping ? NATS_CONNECTION_CLOSED : publish_all(link, outgoing);
        free(outgoing.data);
        if (is_forbidden(link->connection))
            status = NATS_NOT_PERMITTED;
    }
    return status == NATS_OK ? NATS_CONNECTION_CLOSED : status;
}

static void report(struct nats_link *link, natsStatus status)
{
    pthread_mutex_lock(&link->lock);
    if (link->connected)
        eventfd_write(link->descriptor, 1);
    link->attempted = true;
    link->connected = status == NATS_OK;
    link->failure = status;
    link->outgoing.size = 0;
    pthread_cond_broadcast(&link->changed);
    pthread_mutex_unlock(&link->lock);
}

static bool await_retry(struct nats_link *link)
{
    struct timespec retry = moment_after(RETRY_NANOSECONDS);
    pthread_mutex_lock(&link->lock);
    while (!link->stopping && pthread_cond_clockwait(&link->changed, &link->lock, CLOCK_MONOTONIC, &retry) == 0)
        continue;
    bool goes_on = !link->stopping;
    pthread_mutex_unlock(&link->lock);
    return goes_on;
}

static void *run(void *context)
{
    struct nats_link *link = context;
    do {
        link->connection = NULL;
        natsStatus status = natsConnection_Connect(&link->connection, link->options);
        report(link, status);
        if (status == NATS_OK)
            report(link, serve(link));
        unsubscribe_all(link);
        natsConnection_Destroy(link->connection);
    } while (await_retry(link));
    nats_ReleaseThreadMemory();
    return NULL;
}

/* ---- The owner ---- */

/* Takes over the options and the file's name. */
static struct nats_link *start(natsOptions *options, const char *address, char *credentials_file)
{
    struct nats_link *link = malloc(sizeof *link);
    if (!link) {
        natsOptions_Destroy(options);
        free(credentials_file);
        return NULL;
    }
    *link = (struct nats_link){.options = options,
                               .credentials_file = credentials_file,
                               .descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC),
                               .lock = PTHREAD_MUTEX_INITIALIZER,
                               .changed = PTHREAD_COND_INITIALIZER,
                               .references = 1};
    snprintf(link->address.text, sizeof link->address.text, "%s", address_to_show(address));
    if (link->descriptor >= 0 && pthread_create(&link->thread, NULL, run, link) == 0)
        return link;
    if (link->descriptor >= 0)
        close(link->descriptor);
    release(link);
    return NULL;
}

/* Signals are for the program's own threads, and those that start here inherit the mask. */
struct nats_link *nats_link_open(const char *address, const char *credentials_file, struct link_text *problem)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    char *file = credentials_file ? strdup(credentials_file) : NULL;
    bool has_memory = file || !credentials_file;
    natsOptions *options = has_memory ? link_options(address, file, problem) : NULL;
    struct nats_link *link = options ? start(options, address, file) : NULL;
    if (!options)
        free(file);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!has_memory || (options && !link))
        snprintf(problem->text, sizeof problem->text, "there is no memory, descriptor or thread for a link to NATS");
    return link;
}

void nats_link_close(struct nats_link *link)
{
    if (!link)
        return;
    pthread_mutex_lock(&link->lock);
    link->stopping = true;
    pthread_cond_broadcast(&link->changed);
    pthread_mutex_unlock(&link->lock);
    pthread_join(link->thread, NULL);
    close(link->descriptor);
    release(link);
}

void nats_link_await_attempt(struct nats_link *link)
{
    pthread_mutex_lock(&link->lock);
    while (!link->attempted)
        pthread_cond_wait(&link->changed, &link->lock);
    pthread_mutex_unlock(&link->lock);
}

bool nats_link_is_up(struct nats_link *link, struct link_text *news)
{
    pthread_mutex_lock(&link->lock);
    bool up = link->connected && link->outgoing.size < MOST_QUEUED_BYTES / 2;
    const char *state = up ? "connected" : link->connected ? "not keeping up" : natsStatus_GetText(link->failure);
    if (news && link->attempted)
        snprintf(news->text, sizeof news->text, "NATS at %.300s: %s", link->address.text, state);
    else if (news)
        news->text[0] = '\0';
    pthread_mutex_unlock(&link->lock);
    return up;
}

void nats_link_publish(struct nats_link *link, const char *subject, byte_span message)
{
    byte_span terminated = span_of(subject, strlen(subject) + 1);
    pthread_mutex_lock(&link->lock);
    uint8_t *content = link->connected ? queue_add(&link->outgoing, terminated.len + message.len) : NULL;
    if (content) {
        span_copy(span_copy(content, terminated), message);
        pthread_cond_broadcast(&link->changed);
    }
    pthread_mutex_unlock(&link->lock);
}

void nats_link_listen(struct nats_link *link, char **subjects, size_t count)
{
    qsort((void *)subjects, count, sizeof *subjects, by_name);
    pthread_mutex_lock(&link->lock);
    subjects_free(link->wanted);
    link->wanted = (struct subjects){subjects, count};
    link->has_wanted = true;
    pthread_cond_broadcast(&link->changed);
    pthread_mutex_unlock(&link->lock);
}

int nats_link_descriptor(const struct nats_link *link)
{
    return link->descriptor;
}

byte_span nats_link_take(struct nats_link *link)
{
    pthread_mutex_lock(&link->lock);
    eventfd_read(link->descriptor, &(eventfd_t){0});
    byte_span messages = queue_take(&link->incoming);
    pthread_mutex_unlock(&link->lock);
    return messages;
}
