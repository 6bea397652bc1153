#include <fcntl.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"

static pid_t spawn(const char *const *words, const char *last, const char *out, const char *err,
                   int mode)
{
    char *arguments[32] = {getenv("TEST_PROGRAM")};
    size_t count = 1;
    for (; *words; words++)
        arguments[count++] = keep(string_copy(*words));
    arguments[count] = keep(string_copy(last));
    ck_assert_msg(arguments[0], "TEST_PROGRAM is not set; run the tests with meson");

    int out_fd = open(out, O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0644);
    int err_fd = open(err, O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0644);
    pid_t process = fork();
    if (!process) {
        dup2(out_fd, STDOUT_FILENO);
        dup2(err_fd, STDERR_FILENO);
        execv(arguments[0], arguments);
        _exit(127);
    }
    close(out_fd);
    close(err_fd);
    return process;
}

pid_t start_words(const char *const *words)
{
    return spawn(words, NULL, "log", "log", O_APPEND);
}

int finish(pid_t process)
{
    int status = 0;
    ck_assert(waitpid(process, &status, 0) == process);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static struct result run(const char *const *words, const char *last)
{
    int status = finish(spawn(words, last, ".out", ".err", O_TRUNC));
    struct result result = {status, slurp(".out"), slurp(".err")};
    /* A sanitizer ends the program with status 1, as a refusal does. */
    ck_assert_msg(!strstr(result.err, "Sanitizer") && !strstr(result.err, "runtime error"),
                  "%.3000s", result.err);
    return result;
}

struct result run_words(int expected_status, const char *const *words)
{
    struct result result = run(words, NULL);
    ck_assert_msg(result.status == expected_status, "%s gave status %d: %.1500s%.500s", words[0],
                  result.status, result.err, result.out);
    return result;
}

/* Returns whether anything was refused or rejected. */
static bool add_counts(struct buffer *out, const json_t *outcome)
{
    static const char *const names[] = {"created", "updated", "unchanged", "deleted", "rejected"};
    AUTO(buffer_free) struct buffer text = {0};
    json_int_t sum = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        json_int_t count = json_integer_value(json_object_get(outcome, names[i]));
        sum += count;
        if (count)
            buffer_add_item(&text, ", ", TEXT("%lld %s", count, names[i]));
    }
    ck_assert_int_eq(sum, json_integer_value(json_object_get(outcome, "rows")));
    const char *error = json_string_value(json_object_get(outcome, "error"));
    buffer_add_item(out, "; ", error ? TEXT("refused: %s", error) : buffer_text(&text));
    return error || json_integer_value(json_object_get(outcome, "rejected"));
}

const char *counts_of(const char *const *words)
{
    struct result result = run(words, "--json");
    struct buffer out = {0};
    bool has_refused = false;
    for (const char *line = result.out; *line; line = strchr(line, '\n') + 1) {
        json_auto_t *outcome = json_loadb(line, strcspn(line, "\n"), 0, NULL);
        ck_assert_msg(outcome, "not JSON: %.1000s", line);
        has_refused |= add_counts(&out, outcome);
    }
    ck_assert_msg(result.status == has_refused, "status %d: %.2000s", result.status, result.err);
    return keep(buffer_take(&out));
}

const char *load_as(const char *name, const char *csv)
{
    const char *counts = COUNTS("import", put(name, csv));
    ck_assert_msg(!strstr(counts, "the database says") || strstr(counts, "on purpose"), "%s",
                  counts);
    return counts;
}

const char *load(const char *csv)
{
    return load_as("table.csv", csv);
}

const char *answer_first(const char *kind, const char *word)
{
    const char *id =
        ask(TEXT("select min(id) from accession.open_questions where kind = '%s'", kind));
    ck_assert_msg(*id, "there is no open %s", kind);
    return load_as("answers.csv", TEXT("review_id,answer\n%s,%s\n", id, word));
}

const char *answer_all(const char *kind, const char *word)
{
    const char *rows = ask(TEXT("select string_agg(id || ',%s', e'\\n' order by id) "
                                "from accession.open_questions where kind = '%s'",
                                word, kind));
    ck_assert_msg(*rows, "there is no open %s", kind);
    return load_as("answers.csv", TEXT("review_id,answer\n%s\n", rows));
}

const char *scan(const char *name)
{
    return COUNTS("import", put(name, pdf(name)));
}
