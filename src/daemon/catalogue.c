#include "daemon/catalogue.h"

#include <assert.h>
#include <stdint.h>
#include <string.h>

#include "base/files.h"
#include "base/log.h"
#include "db/cluster.h"
#include "export/site.h"

bool catalogue_is_stale(const struct catalogue *catalogue, const struct settings *settings,
                        const char *version)
{
    return settings->catalogue && version && !catalogue->is_busy &&
           !(catalogue->version && !strcmp(version, catalogue->version));
}

static void write_pages(uv_work_t *request)
{
    struct catalogue *catalogue = request->data;
    const struct settings *settings = &catalogue->settings;
    uint64_t began = uv_hrtime();
    struct error error = {0};
    AUTO_FREE char *folder = path_join(settings->archive, "catalogue");
    AUTO_FREE char *url = settings->database ? string_copy(settings->database)
                                             : cluster_url(settings->archive, CLUSTER_PORT, &error);
    AUTO(db_close) struct db *db = url ? db_open(url, &error) : NULL;
    if (db && site_write(db, folder, NULL, NULL, &error)) {
        string_replace(&catalogue->complaint, NULL);
    } else {
        /* It is tried again, and a trouble that lasts is logged once. */
        string_replace(&catalogue->version, NULL);
        if (error.class != ERROR_STOPPED &&
            !(catalogue->complaint && !strcmp(catalogue->complaint, error.message)))
            log_warning("could not bring the catalogue up to date: %s", error.message);
        string_replace(&catalogue->complaint, string_copy(error.message));
    }
    catalogue->seconds = (double)(uv_hrtime() - began) / 1e9;
}

static void after_writing(uv_work_t *request, int status)
{
    (void)status;
    struct catalogue *catalogue = request->data;
    catalogue->is_busy = false;
    catalogue->on_done(catalogue->context);
}

void catalogue_start(struct catalogue *catalogue, uv_loop_t *loop, const struct settings *settings,
                     const char *version)
{
    assert(!catalogue->is_busy);
    string_replace(&catalogue->version, string_copy(version));
    string_replace(&catalogue->settings.archive, string_copy(settings->archive));
    string_replace(&catalogue->settings.database, string_copy(settings->database));
    catalogue->is_busy = true;
    catalogue->work.data = catalogue;
    uv_queue_work(loop, &catalogue->work, write_pages, after_writing);
}

void catalogue_free(struct catalogue *catalogue)
{
    string_replace(&catalogue->version, NULL);
    string_replace(&catalogue->complaint, NULL);
    settings_free(&catalogue->settings);
}
