#include "browser.h"

#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static pid_t process;
static FILE *commands;
static FILE *replies;
static char *session;

/* Takes over `parameters`. The caller frees the result. */
static json_t *call(const char *method, json_t *parameters)
{
    json_auto_t *command = json_pack("{si ss so ss*}", "id", 1, "method", method, "params",
                                     parameters ? parameters : json_object(), "sessionId", session);
    json_dumpf(command, commands, 0);
    ck_assert(fputc('\0', commands) != EOF && fflush(commands) == 0);
    for (;;) {
        AUTO_FREE char *text = NULL;
        size_t size = 0;
        ck_assert_msg(getdelim(&text, &size, '\0', replies) > 0, "chromium has ended: %.2000s",
                      slurp("browser.log"));
        ck_assert_msg(!strstr(text, "exceptionDetails") && !strstr(text, "Content Security Policy"),
                      "%.2000s", text);
        json_auto_t *message = json_loads(text, 0, NULL);
        ck_assert_msg(!json_object_get(message, "error"), "%.2000s", text);
        if (json_object_get(message, "id"))
            return json_incref(json_object_get(message, "result"));
    }
}

static void order(const char *method, json_t *parameters)
{
    json_decref(call(method, parameters));
}

static void launch(void)
{
    int in[2];
    int out[2];
    ck_assert(pipe2(in, O_CLOEXEC) == 0 && pipe2(out, O_CLOEXEC) == 0);
    const char *profile = TEXT("--user-data-dir=%s/profile", keep(getcwd(NULL, 0)));
    if (!(process = fork())) {
        int fds[] = {open("browser.log", O_WRONLY | O_CREAT | O_CLOEXEC, 0644), in[0], out[1]};
        for (size_t i = 0; i < COUNT_OF(fds); i++)
            fds[i] = fcntl(fds[i], F_DUPFD_CLOEXEC, 10);
        for (size_t i = 0; i < COUNT_OF(fds); i++)
            dup2(fds[i], STDERR_FILENO + (int)i);
        /* As root it starts only without its sandbox. */
        execlp("chromium", "chromium", "--headless", "--disable-gpu", "--remote-debugging-pipe",
               "--no-first-run", "--disable-background-networking", "--disable-component-update",
               "--disable-sync", "--disable-quic", profile, geteuid() ? NULL : "--no-sandbox",
               NULL);
        _exit(127);
    }
    close(in[0]);
    close(out[1]);
    commands = fdopen(in[1], "w");
    replies = fdopen(out[0], "r");

    json_t *target = call("Target.createTarget", json_pack("{ss}", "url", "about:blank"));
    json_object_set_new(target, "flatten", json_true());
    json_auto_t *attached = call("Target.attachToTarget", target);
    session = keep(string_copy(json_string_value(json_object_get(attached, "sessionId"))));
    order("Runtime.enable", NULL);
    order("Log.enable", NULL);
}

void browse(const char *folder, const char *address, int width)
{
    if (!process)
        launch();
    order("Emulation.setDeviceMetricsOverride",
          json_pack("{si si si sb}", "width", width, "height", 800, "deviceScaleFactor", 1,
                    "mobile", false));
    order("Page.navigate", json_pack("{ss}", "url", "about:blank"));
    order("Page.navigate",
          json_pack("{ss}", "url",
                    TEXT("file://%s/index.html#%s", keep(realpath(folder, NULL)), address)));
    UNTIL_PAGE("document.querySelectorAll('body.prepared').length", "1");
}

const char *evaluate(const char *expression)
{
    json_auto_t *reply =
        call("Runtime.evaluate", json_pack("{ss}", "expression", TEXT("String(%s)", expression)));
    return keep(
        string_copy(json_string_value(json_object_get(json_object_get(reply, "result"), "value"))));
}

const char *texts_of(const char *selector)
{
    return evaluate(
        TEXT("[...document.querySelectorAll('%s')].map(one => one.textContent.trim()).join('|')",
             selector));
}

void press(const char *key)
{
    const char *text = strlen(key) == 1 ? key : NULL;
    int code = strcmp(key, "Tab") ? 0 : '\t';
    if (!strcmp(key, "Enter")) {
        text = "\r";
        code = '\r';
    }
    static const char *const types[] = {"keyDown", "keyUp"};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        order("Input.dispatchKeyEvent", json_pack("{ss ss ss* si}", "type", types[i], "key", key,
                                                  "text", text, "windowsVirtualKeyCode", code));
}

void emulate_printer(void)
{
    order("Emulation.setEmulatedMedia", json_pack("{ss}", "media", "print"));
}

void browser_close(void)
{
    if (!process)
        return;
    fclose(commands);
    finish(process);
    fclose(replies);
    process = 0;
}
