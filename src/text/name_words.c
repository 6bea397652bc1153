#include "text/name_words.h"

#include <assert.h>
#include <ctype.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/utf8.h"
#include "text/text.h"

/* Squeezed. The first names are only the commonest: they help to tell a list of people from one
 * person, and a woman's own name from her husband's. */
static const struct {
    unsigned kinds;
    const char *words;
} vocabulary[] = {
    {WORD_TITLE,
     "dr doktor doctor prof professor dipl diplom ing dipling drmed drphil drjur dring med "
     "phil jur theol rer nat hc mag lic fräulein frl miss ms mlle mademoiselle signorina "
     "frøken frk sir lord dame rev revd reverend pfarrer pfr pastor pater abbé bischof bishop "
     "kardinal general oberst major hauptmann leutnant lieutenant captain capt colonel col "
     "hofrat geheimrat justizrat bürgermeister graf gräfin freiherr frhr freifrau freiin baron "
     "baronin baroness edler edle ritter fürst fürstin prinz prinzessin prince princess herzog "
     "herzogin count countess comte comtesse conte contessa marquis marquise marchese onkel "
     "tante uncle aunt esq phd md"},
    {WORD_TITLE | WORD_HUSBAND, "herr herrn hr hrn mr mister monsieur signor signore dhr"},
    {WORD_TITLE | WORD_WIFE,
     "frau witwe wwe mrs widow madame mme veuve vve signora mevrouw mevr fru"},
    {WORD_ROLE,
     "author autor autorin aut verfasser verfasserin verf absender absenderin sender writer "
     "creator cre correspondent crp korrespondent korrespondentin korrespondenzpartner "
     "schreiber adressat adressatin empfänger empfängerin addressee recipient rcp"},
    {WORD_PARTICLE, "von v van vom de del della di du da zu zur zum ten ter la le of"},
    {WORD_JUNIOR, "jr jun junior dj"},
    {WORD_SENIOR, "sr sen senior dä"},
    {WORD_NUMERAL, "i ii iii iv vi vii viii ix xi xii xiii xiv xv xvi"},
    {WORD_BORN, "geb geborene geboren née nee né born"},
    {WORD_DIED, "gest gestorben died"},
    {WORD_ABOUT, "um ca circa approximately about fl active"},
    {WORD_AND, "und and et og och"},
    {WORD_OR, "oder or"},
    {WORD_OTHERS,
     "a al alii andere others weitere familie family kinder children töchter daughters"},
    {WORD_ET_AL, "ua etal etalii undandere andothers etc usw uam"},
    {WORD_UNKNOWN,
     "unbekannt unbekannte unbekannter unbekannten unbek unknown unidentified unidentifiziert "
     "unleserlich illegible anonym anonymous anonyme inconnu inconnue illisible onbekend "
     "sconosciuto ignoto desconocido ukjent ukendt okänd"},
    {WORD_NOBODY,
     "nn ka na none null false nil keineangabe keineangaben keiner niemand nobody ohne "
     "ohneabsender ohneempfänger ohneadressat ohneangabe ohnenamen keinabsender keinempfänger "
     "nichtbekannt nichtermittelt nichtangegeben nichtlesbar nichtidentifiziert notknown "
     "notgiven notidentified nosender noname anon"},
    {WORD_GROUP, "familie fam geschwister family eheleute ehepaar"},
    {WORD_INSTITUTION,
     "co cie comp company gmbh ag kg ohg ev ltd inc llc firma fa gebr gebrüder söhne sons "
     "verlag verein amt gesellschaft ministerium universität university akademie academy "
     "institut institute buchhandlung redaktion konsistorium magistrat senat fakultät gemeinde "
     "kirche stadt regierung museum bibliothek library society stiftung behörde gymnasium "
     "sparkasse collegium kollegium sozietät"},
    {WORD_FEMALE,
     "ada adele adelheid agathe agnes alice alma amalie amalia amy änne ann anna anne annette "
     "antonie astrid auguste barbara beate berta bertha bettina betty brigitte carol caroline "
     "catharina catherine cäcilie charlotte christa christiane christine christina clara "
     "claire cornelia dagmar dora doris dorothea dorothee dorothy edith eleanor eleonore "
     "elfriede elisabeth elizabeth elise ella ellen elsa elsbeth else emilie emily emma erika "
     "erna ernestine esther ethel eugenie eva fanny florence frances franziska frieda "
     "friederike gerda gertrud gertrude gisela grace grete gudrun hanna hannah harriet hedwig "
     "helen helene helga henriette hermine herta hertha hilde hildegard ida ilse inge ingeborg "
     "ingrid irene irma irmgard isabel isabella jane jeanne jenny joan johanna josefine "
     "josephine judith julia julie juliane karin karoline katharina katherine kate käthe klara "
     "laura lena leni liese lina lisa lotte louisa louise lucie lucy luise lydia magdalena "
     "magdalene margaret margarete margarethe margot marguerite maria marianne marie marion "
     "marta martha mary mathilde meta minna monika nancy nora olga ottilie paula pauline "
     "rachel rahel rebecca regina renate rosa rose ruth sabine sara sarah sigrid sofie sophia "
     "sophie susan susanna susanne therese ulrike ursula victoria waltraud wilhelmine"},
    {WORD_MALE,
     "abraham adam adolf adolph albert albrecht alexander alfred alois andreas andrew anton "
     "arnold arthur august benjamin bernhard bruno carl caspar charles christian christoph "
     "christopher conrad daniel david dieter dietrich eberhard edmund eduard edward emil erich "
     "erik ernst erwin eugen felix ferdinand francis françois frank franz frederick friedrich "
     "fritz georg george gerhard giovanni giuseppe gottfried gotthold gottlieb gottlob günter "
     "günther gustav hans harry heinrich heinz helmut henri henrik henry herbert hermann horst "
     "hugo ignaz isaac jacob jacques jakob james jan jean joachim johan johann johannes john "
     "josef joseph julius jürgen karl kaspar klaus konrad kurt leo leopold lorenz louis ludwig "
     "manfred martin matthias max maximilian michael moritz nicolas nikolaus oskar oswald otto "
     "paul peter philip philipp pierre reinhard reinhold richard robert rolf rudolf rudolph "
     "samuel sebastian siegfried simon stefan stephan theodor thomas udo ulrich victor viktor "
     "walter walther werner wilhelm willem willi william wolfgang"},
};

static const char *const institution_endings[] = {
    "amt",          "verein",     "verlag",    "gesellschaft", "ministerium", "bank",
    "konsistorium", "fabrik",     "handlung",  "anstalt",      "gericht",     "schule",
    "versicherung", "verwaltung", "direktion", "gemeinde",
};

/* The vocabulary, sorted: every word of every name is looked up in it. */
static struct entry {
    struct span word;
    unsigned kinds;
} entries[1024];
static size_t entry_count;

static int by_word(const void *left, const void *right)
{
    struct span a = ((const struct entry *)left)->word;
    struct span b = ((const struct entry *)right)->word;
    return a.size == b.size ? memcmp(a.text, b.text, a.size) : (int)a.size - (int)b.size;
}

static void sort_vocabulary(void)
{
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        const char *rest = vocabulary[i].words;
        for (struct entry entry = {.kinds = vocabulary[i].kinds};
             span_next_entry(&rest, ' ', &entry.word);) {
            struct entry *known = entries;
            while (known < entries + entry_count && by_word(known, &entry))
                known++;
            assert(known < entries + COUNT_OF(entries));
            entry_count += known == entries + entry_count;
            *known = (struct entry){entry.word, entry.kinds | known->kinds};
        }
    }
    qsort(entries, entry_count, sizeof *entries, by_word);
}

static unsigned look_up(const char *squeezed)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, sort_vocabulary);
    struct entry wanted = {.word = span_of(squeezed)};
    const struct entry *found = bsearch(&wanted, entries, entry_count, sizeof wanted, by_word);
    return found ? found->kinds : 0;
}

unsigned name_word_kinds(const char *word)
{
    if (text_is_among(word, "u. u & +"))
        return WORD_AND;
    AUTO_FREE char *squeezed = text_squeeze(word);
    unsigned kinds = look_up(squeezed);
    /* "V." and "I.V." are initials, "v." is a particle, and "I." may be either. */
    if (kinds && name_word_is_initial(word))
        return strcmp(squeezed, "i") ? 0 : kinds;
    if (!kinds && strchr(word, '-')) {
        AUTO_FREE char *first = string_slice(word, strcspn(word, "-"));
        AUTO_FREE char *plain = text_squeeze(first);
        kinds = look_up(plain) & WORD_FIRST_NAME;
    }
    size_t size = strlen(squeezed);
    for (size_t i = 0; size > 6 && i < COUNT_OF(institution_endings); i++)
        if (size > strlen(institution_endings[i]) + 3 &&
            text_has_suffix(squeezed, institution_endings[i]))
            kinds |= WORD_INSTITUTION;
    return kinds;
}

bool name_word_is_capitalised(const char *word)
{
    int32_t c;
    return utf8_next(word, strlen(word), &c) && utf8proc_category(c) == UTF8PROC_CATEGORY_LU;
}

bool name_word_is_initial(const char *word)
{
    do {
        int32_t c;
        if (!name_word_is_capitalised(word))
            return false;
        word += utf8_next(word, strlen(word), &c);
        if (*word && !strchr(".,", *word))
            return false;
        word += strspn(word, ".,-");
    } while (*word);
    return true;
}

struct strings name_words_of(const char *text)
{
    struct strings words = {0};
    AUTO(buffer_free) struct buffer word = {0};
    int depth = 0;
    for (size_t size = 0;; text += size) {
        if (!strncmp(text, "(?)", 3))
            text += 3;
        int32_t c = 0;
        size = *text ? utf8_next(text, strnlen(text, 4), &c) : 0;
        depth += (c == '(') - (c == ')' && depth);
        bool ends_word = !size || (!depth && isspace((unsigned char)*text));
        if (c == 0x2018 || c == 0x2019 || c == 0x2bc || c == 0xb4)
            buffer_add_char(&word, '\'');
        else if (!ends_word && !strchr("[]?", *text) &&
                 utf8proc_category(c) != UTF8PROC_CATEGORY_CF)
            buffer_add(&word, text, size);
        if (word.size && (ends_word || (c == ',' && !depth)))
            strings_add(&words, buffer_take(&word));
        if (!size)
            return words;
    }
}

char *name_words_join(const struct strings *words, size_t from, size_t to)
{
    AUTO(buffer_free) struct buffer out = {0};
    for (size_t i = from; i < to; i++)
        buffer_add_item(&out, " ", words->items[i]);
    while (out.size && strchr(", ", out.data[out.size - 1]))
        buffer_cut(&out, out.size - 1);
    return out.size ? buffer_take(&out) : NULL;
}

void name_words_remove(struct strings *words, size_t from, size_t to)
{
    if (from == to)
        return;
    for (size_t i = from; i < to; i++)
        free(words->items[i]);
    memmove(words->items + from, words->items + to, (words->count - to) * sizeof *words->items);
    words->count -= to - from;
}
