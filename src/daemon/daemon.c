/* The loop's thread looks at the inbox and keeps time. One worker at a time does whatever can take
 * long, and while it runs the loop leaves the inbox, the settings and the connection alone. */
#include "daemon/daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/files.h"
#include "base/limits.h"
#include "base/log.h"
#include "base/stop.h"
#include "daemon/catalogue.h"
#include "daemon/crash_count.h"
#include "daemon/inbox.h"
#include "daemon/status_files.h"
#include "daemon/watches.h"
#include "daemon/worker.h"
#include "db/sql.h"
#include "import/archive.h"

/* Looking, publishing and the catalogue may each take a fifth of the time, however large the inbox
 * or the list of questions grows. */
enum {
    REST_PER_WORK = 4,
    STOP_SECONDS = 4,
    QUIET_SECONDS = 1,   /* after an import, before the catalogue is written */
    MISSING_SECONDS = 2, /* in which whoever has moved the inbox may put another there */
    LONGEST_BACK_OFF = 30
};
static const double shortest_rest = 0.005;
static const int signal_numbers[] = {SIGTERM, SIGINT, SIGHUP};

struct daemon {
    struct settings *settings;
    const struct strings *flags;
    char *inbox_path;
    struct inbox inbox;
    struct watches watches;
    uv_loop_t loop;
    uv_timer_t timer;
    uv_timer_t watchdog;
    uv_signal_t signals[COUNT_OF(signal_numbers)];

    double wakes_at;
    double may_look_at;
    double may_work_at; /* after an outage */
    double may_publish_at;
    double must_publish_at;
    double may_write_catalogue_at;
    double inbox_missing_since;
    size_t published_backlog;
    int outages;
    bool has_worked;
    bool wants_reload;
    char *work_complaint;
    char *inbox_complaint;

    uv_work_t work;
    bool is_busy;
    double busy_since;
    struct db *db;
    struct worker_round round; /* without files, the worker publishes instead */
    struct status_files status_files;
    char *version; /* of the database and the settings, as far as the catalogue goes */
    unsigned reloads;
    struct catalogue catalogue;
    struct error *fatal;
};

static void tick(uv_timer_t *timer);

static double now(void)
{
    return (double)uv_hrtime() / 1e9;
}

/* Jittered, so that several hosts do not all return to a recovering server at once. */
static double back_off(int failures)
{
    return fmin(ldexp(0.25, failures < 10 ? failures : 10), LONGEST_BACK_OFF) *
           (0.75 + (double)(uv_hrtime() % 1000) / 4000);
}

/* A trouble that lasts is logged once. */
static void complain(char **last, const struct error *error)
{
    if (!*last || strcmp(*last, error->message) != 0)
        log_error(error);
    string_replace(last, string_copy(error->message));
}

static void wake_by(struct daemon *daemon, double time)
{
    time = fmax(time, daemon->may_look_at);
    if (time >= daemon->wakes_at || daemon->is_busy || stop_is_requested())
        return;
    daemon->wakes_at = time;
    uv_update_time(&daemon->loop);
    uv_timer_start(&daemon->timer, tick, (uint64_t)ceil(fmax(time - now(), 0) * 1000) + 1, 0);
}

static void on_event(void *daemon)
{
    wake_by(daemon, 0);
}

/* Whichever of the two threads ends last gets here. */
static void shut_down(struct daemon *daemon)
{
    if (daemon->is_busy || daemon->catalogue.is_busy)
        return;
    watches_close(&daemon->watches);
    uv_close((uv_handle_t *)&daemon->timer, NULL);
    uv_close((uv_handle_t *)&daemon->watchdog, NULL);
    for (size_t i = 0; i < COUNT_OF(daemon->signals); i++)
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
}

static void note_version(struct daemon *daemon)
{
    struct error ignored;
    AUTO_FREE char *stored = db_value(daemon->db, sql("site/version.sql"), NO_PARAMS, &ignored);
    string_replace(&daemon->version,
                   stored ? string_format("%u %s", daemon->reloads, stored) : NULL);
}

static void after_catalogue(void *context)
{
    struct daemon *daemon = context;
    double rest = REST_PER_WORK * daemon->catalogue.seconds;
    daemon->may_write_catalogue_at =
        now() + (daemon->catalogue.complaint ? fmax(rest, daemon->settings->rescan) : rest);
    if (stop_is_requested())
        shut_down(daemon);
    else
        wake_by(daemon, daemon->may_write_catalogue_at);
}

/* Returns when to think of it again. */
static double keep_catalogue(struct daemon *daemon)
{
    if (!catalogue_is_stale(&daemon->catalogue, daemon->settings, daemon->version))
        return INFINITY;
    if (now() < daemon->may_write_catalogue_at)
        return daemon->may_write_catalogue_at;
    catalogue_start(&daemon->catalogue, &daemon->loop, daemon->settings, daemon->version);
    return INFINITY;
}

static void publish(struct daemon *daemon)
{
    struct error cause;
    bool is_up = worker_connect(&daemon->db, daemon->settings, &daemon->round.error);
    if (is_up)
        daemon->round.error.class = ERROR_NONE;
    string_replace(&daemon->version, NULL);
    if (is_up && daemon->settings->catalogue)
        note_version(daemon);
    /* Neither file is worth holding imports up for. */
    if (is_up &&
        !status_files_refresh(&daemon->status_files, daemon->db, daemon->settings, &cause) &&
        cause.class != ERROR_STOPPED)
        log_warning("could not bring review.xlsx and the metrics up to date: %s", cause.message);
    if (!status_files_write_metrics(&daemon->status_files, daemon->settings,
                                    daemon->published_backlog, is_up, &cause))
        log_warning("%s", cause.message);
}

static void work(uv_work_t *request)
{
    struct daemon *daemon = request->data;
    if (daemon->round.files.count)
        worker_run(&daemon->round);
    else
        publish(daemon);
    malloc_trim(0);
}

static void apply_verdicts(struct daemon *daemon)
{
    const struct worker_round *round = &daemon->round;
    const struct settings *settings = daemon->settings;
    for (size_t i = 0; i < round->files.count; i++) {
        struct waiting *waiting = inbox_find(&daemon->inbox, round->files.items[i].name);
        enum verdict verdict = round->candidates[i].verdict;
        /* Closing a file raises no event, so its writer is polled for. */
        if (verdict == VERDICT_BEING_WRITTEN)
            waiting->not_before = now() + fmin(fmax(settings->settle, 0.05), 1);
        else if (verdict == VERDICT_INCOMPLETE)
            waiting->not_before = waiting->since + settings->incomplete_timeout;
        else if (verdict == VERDICT_RETRY)
            waiting->not_before = now() + back_off(waiting->retries++);
    }
}

static void after_work(uv_work_t *request, int status)
{
    (void)status;
    struct daemon *daemon = request->data;
    const struct worker_round *round = &daemon->round;
    enum error_class trouble = round->error.class;
    daemon->is_busy = false;
    apply_verdicts(daemon);
    if (!round->files.count)
        daemon->may_publish_at = now() + REST_PER_WORK * (now() - daemon->busy_since);
    else if (round->imports || trouble)
        daemon->must_publish_at = 0;
    if (round->imports)
        daemon->may_write_catalogue_at =
            fmax(daemon->may_write_catalogue_at, now() + QUIET_SECONDS);

    /* What is wrong from the start will not mend itself; later on, it may be put right again. */
    if (!daemon->has_worked && (trouble == ERROR_UNFIT || trouble == ERROR_USAGE)) {
        *daemon->fatal = round->error;
        stop_request();
    } else if (trouble && trouble != ERROR_STOPPED) {
        complain(&daemon->work_complaint, &round->error);
        daemon->may_work_at = now() + back_off(daemon->outages++);
        daemon->must_publish_at = fmin(daemon->must_publish_at, daemon->may_work_at);
    } else if (!trouble &&
               (round->imports || (!round->files.count && !daemon->inbox.files.count))) {
        if (daemon->outages)
            log_info("working again");
        daemon->outages = 0;
        daemon->has_worked = true;
        string_replace(&daemon->work_complaint, NULL);
    }
    worker_round_free(&daemon->round);

    if (stop_is_requested())
        shut_down(daemon);
    else
        wake_by(daemon, 0);
}

static void start_work(struct daemon *daemon)
{
    daemon->round.settings = daemon->settings;
    daemon->round.db = &daemon->db;
    daemon->is_busy = true;
    daemon->busy_since = now();
    uv_queue_work(&daemon->loop, &daemon->work, work, after_work);
}

static void start_round(struct daemon *daemon)
{
    struct worker_round *round = &daemon->round;
    inbox_take(&daemon->inbox, daemon->settings->settle, now(), &round->files);
    round->candidates = memory_new(round->files.count * sizeof *round->candidates);
    for (size_t i = 0; i < round->files.count; i++)
        round->candidates[i].is_overdue =
            now() - inbox_find(&daemon->inbox, round->files.items[i].name)->since >=
            daemon->settings->incomplete_timeout;
    sd_notifyf(0, "STATUS=Importing %zu of %zu files in the inbox", round->files.count,
               daemon->inbox.files.count);
    start_work(daemon);
}

/* Not where the archive itself is gone: its disk may only be unmounted. Returns when to look again.
 */
static double keep_inbox(struct daemon *daemon)
{
    if (access(daemon->inbox_path, F_OK) == 0 || errno != ENOENT)
        return daemon->inbox_missing_since = INFINITY;
    daemon->inbox_missing_since = fmin(daemon->inbox_missing_since, now());
    if (now() < daemon->inbox_missing_since + MISSING_SECONDS)
        return daemon->inbox_missing_since + MISSING_SECONDS;
    if (mkdir(daemon->inbox_path, 0777) == 0)
        log_warning("the inbox was gone, and has been made again");
    return INFINITY;
}

static void look(struct daemon *daemon)
{
    double began = now();
    struct stat archive;
    struct error trouble;
    AUTO(inputs_free) struct inputs found = {0};
    /* The archive folder is watched too, which is how a replaced inbox is noticed at once. */
    if (stat(daemon->settings->archive, &archive) == 0)
        watches_keep(&daemon->watches, daemon->settings->archive, &archive);
    if (inputs_walk(&found, daemon->inbox_path, daemon->settings, watches_keep, &daemon->watches,
                    &trouble)) {
        string_replace(&daemon->inbox_complaint, NULL);
        if (!found.count && daemon->inbox.files.count)
            crash_count_forget_all(daemon->settings->archive);
    } else {
        complain(&daemon->inbox_complaint, &trouble);
    }
    watches_prune(&daemon->watches);
    inbox_update(&daemon->inbox, &found, now());
    daemon->may_look_at = now() + fmax(REST_PER_WORK * (now() - began), shortest_rest);
}

static void reload(struct daemon *daemon)
{
    struct error trouble;
    AUTO(settings_free) struct settings fresh;
    if (settings_load(&fresh, daemon->flags, &trouble) &&
        archive_check_settings(&fresh, &trouble)) {
        string_replace(&fresh.archive, string_copy(daemon->settings->archive));
        struct settings old = *daemon->settings;
        *daemon->settings = fresh;
        fresh = old;
        language_choose(daemon->settings->language);
        daemon->reloads++;
        db_close(&daemon->db);
        status_files_free(&daemon->status_files);
        for (size_t i = 0; i < daemon->inbox.files.count; i++)
            daemon->inbox.waiting[i].not_before = 0;
        daemon->may_work_at = daemon->must_publish_at = 0;
        log_info("reloaded the settings");
    } else {
        error_wrap(&trouble, "kept the old settings");
        log_error(&trouble);
    }
    daemon->wants_reload = false;
    sd_notify(0, "READY=1");
}

static void tick(uv_timer_t *timer)
{
    struct daemon *daemon = timer->data;
    daemon->wakes_at = INFINITY;
    if (daemon->wants_reload)
        reload(daemon);
    double look_at = fmin(keep_inbox(daemon), now() + daemon->settings->rescan);
    look(daemon);

    const struct settings *settings = daemon->settings;
    size_t backlog = daemon->inbox.files.count;
    if (settings->metrics_file && backlog != daemon->published_backlog)
        daemon->must_publish_at = fmin(daemon->must_publish_at, now() + 1);
    double work_at =
        fmax(inbox_next_due(&daemon->inbox, settings->settle, now()), daemon->may_work_at);
    double publish_at = fmax(daemon->must_publish_at, daemon->may_publish_at);

    /* Files go first, unless they have kept everything else waiting for a whole rescan. */
    bool is_publishing_overdue =
        now() >= fmax(publish_at, daemon->may_publish_at + settings->rescan);
    if (work_at <= now() && !is_publishing_overdue) {
        start_round(daemon);
    } else if (publish_at <= now()) {
        daemon->must_publish_at = now() + settings->rescan;
        daemon->published_backlog = backlog;
        start_work(daemon);
    } else {
        sd_notifyf(0, "STATUS=%s; %zu files in the inbox",
                   daemon->outages ? "Waiting for the database or the disk" : "Watching", backlog);
        wake_by(daemon, fmin(fmin(work_at, publish_at), fmin(look_at, keep_catalogue(daemon))));
    }
}

static void give_up(int signal)
{
    (void)signal;
    _exit(0);
}

/* A cancel that arrives between two statements is lost, so it is repeated. */
static void cancel(uv_timer_t *timer)
{
    (void)timer;
    db_cancel_all();
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct daemon *daemon = handle->data;
    if (number == SIGHUP) {
        sd_notifyf(0, "RELOADING=1\nMONOTONIC_USEC=%" PRIu64, uv_hrtime() / 1000);
        daemon->wants_reload = true;
        /* An import may outlast the time that systemd gives a reload; the new settings follow it.
         */
        if (daemon->is_busy)
            sd_notify(0, "READY=1");
        wake_by(daemon, 0);
    } else if (!stop_is_requested()) {
        sd_notify(0, "STOPPING=1");
        stop_request();
        /* A worker can hang on a dead network. Ending at any instant is safe, so then it just ends.
         */
        signal(SIGALRM, give_up);
        alarm(STOP_SECONDS);
        uv_timer_start(&daemon->timer, cancel, 0, 200);
        shut_down(daemon);
    }
}

static void pet_watchdog(uv_timer_t *timer)
{
    (void)timer;
    sd_notify(0, "WATCHDOG=1");
}

static bool set_up(struct daemon *daemon, struct error *error)
{
    /* Testing a lease can raise SIGIO, and a closed connection SIGPIPE. */
    signal(SIGIO, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    setenv("UV_THREADPOOL_SIZE", "2", true);
    int status = uv_loop_init(&daemon->loop);
    if (status < 0)
        return error_set(error, ERROR_UNAVAILABLE, "could not start the event loop: %s",
                         uv_strerror(status));

    daemon->watches = (struct watches){&daemon->loop, on_event, .context = daemon};
    daemon->catalogue = (struct catalogue){.on_done = after_catalogue, .context = daemon};
    uv_timer_init(&daemon->loop, &daemon->timer);
    uv_timer_init(&daemon->loop, &daemon->watchdog);
    daemon->timer.data = daemon->work.data = daemon;
    for (size_t i = 0; i < COUNT_OF(signal_numbers); i++) {
        uv_signal_init(&daemon->loop, &daemon->signals[i]);
        daemon->signals[i].data = daemon;
        uv_signal_start(&daemon->signals[i], on_signal, signal_numbers[i]);
    }
    uint64_t microseconds;
    if (sd_watchdog_enabled(0, &microseconds) > 0)
        uv_timer_start(&daemon->watchdog, pet_watchdog, 0, microseconds / 3000 + 1);
    return true;
}

static bool take_inbox(const char *archive, int *lock, struct error *error)
{
    AUTO_FREE char *path = path_join(archive, ".watch.lock");
    *lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0660);
    if (*lock >= 0 && flock(*lock, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno == EWOULDBLOCK)
        return error_set(error, ERROR_BUSY,
                         "another \"accession watch\" is already watching the inbox of \"%s\"",
                         archive);
    return error_system(error, ERROR_UNAVAILABLE, "could not lock \"%s\"", path);
}

static void sweep_drafts(const char *archive)
{
    static const char *const folders[] = {"done", "failed"};
    drafts_sweep(archive, 0);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        AUTO_FREE char *folder = path_join(archive, folders[i]);
        drafts_sweep(folder, LIMIT_TAG_DEPTH);
    }
}

bool daemon_run(struct settings *settings, const struct strings *flags, struct error *error)
{
    AUTO_CLOSE int lock = -1;
    AUTO_FREE char *inbox_path = path_join(settings->archive, "inbox");
    struct daemon daemon = {
        settings,      flags, inbox_path, .wakes_at = INFINITY, .inbox_missing_since = INFINITY,
        .fatal = error};
    if (!archive_make_folders(settings, error) || !take_inbox(settings->archive, &lock, error) ||
        !set_up(&daemon, error))
        return false;

    error->class = ERROR_NONE;
    sweep_drafts(settings->archive);
    log_info("watching %s", inbox_path);
    sd_notify(0, "READY=1\nSTATUS=Watching");
    wake_by(&daemon, 0);
    uv_run(&daemon.loop, UV_RUN_DEFAULT);

    /* Closing the handles has restored the default, which would turn a second signal into a
     * failure. */
    for (size_t i = 0; i < COUNT_OF(signal_numbers); i++)
        signal(signal_numbers[i], SIG_IGN);
    uv_loop_close(&daemon.loop);
    db_close(&daemon.db);
    inbox_free(&daemon.inbox);
    status_files_free(&daemon.status_files);
    catalogue_free(&daemon.catalogue);
    free(daemon.version);
    free(daemon.work_complaint);
    free(daemon.inbox_complaint);
    return error->class == ERROR_NONE;
}
