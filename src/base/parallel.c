#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

/* More than a few threads would only queue at the disk. */
enum {
    MOST_HELPERS = 3,
    TASKS_FOR_A_HELPER = 8
};

struct crew {
    const struct tasks *tasks;
    atomic_size_t next;
    atomic_bool has_failed;
    struct error *error; /* written by whoever sets `has_failed` */
};

static void work(struct crew *crew, void (*progress)(double fraction))
{
    const struct tasks *tasks = crew->tasks;
    struct error error;
    for (size_t n; !crew->has_failed && (n = crew->next++) < tasks->count;) {
        if (!tasks->run(tasks->context, n, &error) && !atomic_exchange(&crew->has_failed, true))
            *crew->error = error;
        if (progress)
            progress((double)(n + 1) / (double)tasks->count);
    }
}

static void *help(void *crew)
{
    work(crew, NULL);
    return NULL;
}

static size_t spare_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) - 1 : 0;
}

bool parallel_run(const struct tasks *tasks, struct error *error)
{
    struct crew crew = {.tasks = tasks, .error = error};
    pthread_t helpers[MOST_HELPERS];
    size_t count = 0;
    size_t wanted = tasks->are_long ? tasks->count - 1 : tasks->count / TASKS_FOR_A_HELPER;
    /* A helper that cannot be started is done without. */
    while (count < MOST_HELPERS && count < wanted && count < spare_cores() &&
           pthread_create(&helpers[count], NULL, help, &crew) == 0)
        count++;
    work(&crew, tasks->progress);
    while (count)
        pthread_join(helpers[--count], NULL);
    return !crew.has_failed;
}
