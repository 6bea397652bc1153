#include "import/field.h"

#include <string.h>

#include "text/text.h"

enum {
    TAGS = 1 << KIND_TAGS,
    CONCEPTS = 1 << KIND_CONCEPTS,
    PERSONS = 1 << KIND_PERSONS,
    RELATIONS = 1 << KIND_RELATIONSHIPS,
    LETTERS = 1 << KIND_DOCUMENTS,
    BLOCKS = 1 << KIND_TRANSCRIPTIONS,
    JOURNEYS = 1 << KIND_JOURNEYS,
    ANSWERS = 1 << KIND_ANSWERS,
    ALL = (1 << KIND_UNKNOWN) - 1,
    LIST = 1 << KIND_UNKNOWN,
    NAME = LIST << 1,
};

/* Synonyms are squeezed: lower case, with nothing but letters and digits. */
static const struct {
    const char *name;
    unsigned traits;
    const char *synonyms;
} fields[FIELD_COUNT] = {
    /* clang-format off */
    [FIELD_EXTRA] = {"extra", ALL, ""},
    [FIELD_IGNORED] = {"ignore", ALL, "rejectedline rejectedbecause"},
    [FIELD_INDEX] = {"index", LETTERS | BLOCKS | JOURNEYS,
        "signatur shelfmark callnumber sourceref archivsignatur"},
    [FIELD_KEY] = {"key", LETTERS | PERSONS | RELATIONS,
        "id nr no nummer number lfdnr laufendenummer briefnr briefnummer"},
    [FIELD_KEY_IS_ID] = {"key_is_id", ALL, ""},
    [FIELD_COLLECTION] = {"rejected_from", ALL, ""},
    [FIELD_ACTION] = {"action", LETTERS | PERSONS, "aktion"},
    [FIELD_MERGE_INTO] = {"merge_into", PERSONS, ""},

    [FIELD_TAG_PATH] = {"tag_path", TAGS | NAME, "tagpfad schlagwortpfad"},
    [FIELD_TAG_NAME] = {"tag_name", TAGS | NAME, "name"},
    [FIELD_PARENT_NAME] = {"parent_name", TAGS, ""},
    [FIELD_PARENT_PATH] = {"parent_path", TAGS | NAME, ""},
    [FIELD_SUBJECT] = {"subject", CONCEPTS, ""},
    [FIELD_PREDICATE] = {"predicate", CONCEPTS, ""},
    [FIELD_OBJECT] = {"object", CONCEPTS, ""},
    [FIELD_LANGUAGE] = {"language", CONCEPTS, ""},

    [FIELD_PERSON_ID] = {"person_id", PERSONS | RELATIONS, "personenid personennummer"},
    [FIELD_FIRST_NAME] = {"first_name", PERSONS | NAME,
        "vorname vornamen givenname givennames forename firstnames"},
    [FIELD_LAST_NAME] = {"last_name", PERSONS | NAME,
        "familienname nachname zuname surname familyname"},
    [FIELD_MAIDEN_NAME] = {"maiden_name", PERSONS | LIST | NAME,
        "gebals geborene geburtsname mädchenname maedchenname birthname née nee"},
    [FIELD_OTHER_NAMES] = {"other_names", PERSONS | LIST, ""},
    [FIELD_ALIAS] = {"alias", PERSONS | NAME, ""},
    [FIELD_PERSON_TYPE] = {"person_type", PERSONS, "personentyp"},
    [FIELD_PROVISIONAL] = {"provisional", PERSONS, "vorläufig"},
    [FIELD_BIRTH_DATE] = {"birth_date", PERSONS,
        "geburtsdatum geborenam gebam dateofbirth"},
    [FIELD_BIRTH_DATE + DATE_ISO] = {"birth_date_iso", PERSONS, ""},
    [FIELD_BIRTH_DATE + DATE_RAW] = {"birth_date_raw", PERSONS, ""},
    [FIELD_BIRTH_DATE + DATE_PRECISION] = {"birth_date_precision", PERSONS, ""},
    [FIELD_BIRTH_DATE + DATE_END] = {"birth_date_end", PERSONS, ""},
    [FIELD_BIRTH_PLACE] = {"birth_place", PERSONS, "geburtsort placeofbirth"},
    [FIELD_DEATH_DATE] = {"death_date", PERSONS,
        "todesdatum sterbedatum gestorbenam gestam dateofdeath"},
    [FIELD_DEATH_DATE + DATE_ISO] = {"death_date_iso", PERSONS, ""},
    [FIELD_DEATH_DATE + DATE_RAW] = {"death_date_raw", PERSONS, ""},
    [FIELD_DEATH_DATE + DATE_PRECISION] = {"death_date_precision", PERSONS, ""},
    [FIELD_DEATH_DATE + DATE_END] = {"death_date_end", PERSONS, ""},
    [FIELD_DEATH_PLACE] = {"death_place", PERSONS, "sterbeort todesort placeofdeath"},
    [FIELD_NOTES] = {"notes", PERSONS, ""},
    [FIELD_RELATED_PERSON_ID] = {"related_person_id", RELATIONS, ""},
    [FIELD_RELATED_KEY] = {"related_key", RELATIONS, ""},
    [FIELD_TYPE] = {"type", RELATIONS, "typ"},

    [FIELD_TITLE] = {"title", LETTERS | JOURNEYS, "titel journeytitle"},
    [FIELD_SENDERS] = {"sender_name", LETTERS | LIST | NAME,
        "sender senders sendernames absender absenderin briefeschreiber briefeschreiberin "
        "briefschreiber briefschreiberin"},
    [FIELD_SENDERS + PARTY_IDS] = {"sender_person_id", LETTERS | LIST,
        "senderid senderpersonids absenderid"},
    [FIELD_SENDERS + PARTY_TYPES] = {"sender_types", LETTERS | LIST, ""},
    [FIELD_RECEIVERS] = {"receiver_names", LETTERS | LIST | NAME,
        "receiver receivers receivername recipient recipients addressee addressees empfänger "
        "empfängerin empfaenger empfaengerin adressat adressatin an"},
    [FIELD_RECEIVERS + PARTY_IDS] = {"receiver_person_ids", LETTERS | LIST,
        "addresseeid receiverid receiverpersonid recipientid empfängerid"},
    [FIELD_RECEIVERS + PARTY_TYPES] = {"receiver_types", LETTERS | LIST, ""},
    [FIELD_DATE] = {"date", LETTERS, "datum"},
    [FIELD_DATE + DATE_ISO] = {"date_iso", LETTERS, "senderdate datestart"},
    [FIELD_DATE + DATE_RAW] = {"date_raw", LETTERS, "senderdatetext datetext"},
    [FIELD_DATE + DATE_PRECISION] = {"date_precision", LETTERS, ""},
    [FIELD_DATE + DATE_END] = {"date_end", LETTERS, ""},
    [FIELD_LOCATION] = {"location", LETTERS, "ort place senderplace placesender"},
    [FIELD_TAGS] = {"tags", LETTERS | LIST | NAME,
        "tag schlagwort schlagworte schlagwörter stichwort stichworte stichwörter keyword keywords"},
    [FIELD_SUMMARY] = {"summary", LETTERS, "inhalt"},
    [FIELD_BOX] = {"box", LETTERS, ""},
    [FIELD_FOLDER] = {"folder", LETTERS, "mappe"},
    [FIELD_TRANSCRIPTION] = {"transcription", LETTERS,
        "transkript transkription transcript"},
    [FIELD_SCAN_NAME] = {"stored_scan_name", LETTERS, ""},
    [FIELD_SCAN_HASH] = {"stored_scan_hash", LETTERS, ""},
    [FIELD_SCAN_PATH] = {"stored_scan_path", LETTERS, ""},

    [FIELD_BLOCK] = {"block", BLOCKS, "abschnitt"},
    [FIELD_TEXT] = {"text", BLOCKS, "transcription transkript transkription"},
    [FIELD_MENTION_IDS] = {"mention_person_ids", BLOCKS | LIST, ""},
    [FIELD_JOURNEY] = {"journey", JOURNEYS, "reise lesereise"},
    [FIELD_POSITION] = {"position", JOURNEYS, ""},
    [FIELD_NOTE] = {"note", JOURNEYS, ""},
    [FIELD_REVIEW_ID] = {"review_id", ANSWERS, ""},
    [FIELD_ANSWER] = {"answer", ANSWERS, "antwort"},
    [FIELD_CHECK] = {"check", ANSWERS, ""},
    /* clang-format on */
};

/* Further synonyms, which may mean something else beside another header for their field. */
static const char *const loose_names[FIELD_COUNT] = {
    [FIELD_ALIAS] = "spitzname nickname",
    [FIELD_BIRTH_DATE] = "geburtstag geburtsjahr geboren born birthyear",
    [FIELD_DEATH_DATE] = "todestag todesjahr sterbejahr gestorben died deathyear",
    [FIELD_NOTES] = "note notiz notizen bemerkung bemerkungen anmerkung anmerkungen remarks",
    [FIELD_TYPE] = "art beziehung relationship",
    [FIELD_SENDERS] = "von from verfasser verfasserin author",
    [FIELD_RECEIVERS] = "to",
    [FIELD_DATE] = "datierung briefdatum datumdesbriefes datumdesbriefs",
    [FIELD_LOCATION] = "absendeort schreibort",
    [FIELD_SUMMARY] = "zusammenfassung regest abstract",
    [FIELD_BOX] = "karton kiste kasten",
    [FIELD_FOLDER] = "ordner",
    [FIELD_TRANSCRIPTION] = "abschrift",
    [FIELD_NOTE] = "notiz anmerkung",
};

static bool is_squeezed_name(const char *name, const char *squeezed)
{
    for (; *name; name++)
        if (*name != '_' && *name != *squeezed++)
            return false;
    return !*squeezed;
}

static bool is_loose_name(enum field field, const char *squeezed)
{
    return loose_names[field] && text_is_among(squeezed, loose_names[field]);
}

/* FIELD_COUNT when none of those kinds has such a field. */
static enum field find(const char *word, unsigned kinds, enum field first_by_name)
{
    AUTO_FREE char *squeezed = text_squeeze(word);
    enum field field = 0;
    while (field < FIELD_COUNT &&
           !((fields[field].traits & kinds) &&
             ((field >= first_by_name && is_squeezed_name(fields[field].name, squeezed)) ||
              text_is_among(squeezed, fields[field].synonyms) || is_loose_name(field, squeezed))))
        field++;
    return field;
}

static bool maps_header(const char *mapping, const char *header)
{
    AUTO(buffer_free) struct buffer source = {0};
    text_add_clean(&source, (struct span){mapping, (size_t)(strrchr(mapping, '=') - mapping)});
    AUTO_FREE char *a = text_squeeze(buffer_text(&source));
    AUTO_FREE char *b = text_squeeze(header);
    return *a ? !strcmp(a, b) : !strcmp(buffer_text(&source), header);
}

enum field field_for_header(const char *header, enum kind kind, const struct strings *mappings)
{
    enum field field = FIELD_COUNT;
    for (size_t i = 0; mappings && i < mappings->count && field == FIELD_COUNT; i++)
        if (maps_header(mappings->items[i], header))
            field = find(strrchr(mappings->items[i], '=') + 1, 1U << kind, FIELD_EXTRA);
    if (field == FIELD_COUNT && strncmp(header, EXTRA_PREFIX, strlen(EXTRA_PREFIX)) != 0)
        field = find(header, 1U << kind, FIELD_INDEX);
    return field == FIELD_COUNT ? FIELD_EXTRA : field;
}

bool field_is_loosely_named(enum field field, const char *header, const struct strings *mappings)
{
    for (size_t i = 0; mappings && i < mappings->count; i++)
        if (maps_header(mappings->items[i], header))
            return false;
    AUTO_FREE char *squeezed = text_squeeze(header);
    return is_loose_name(field, squeezed);
}

const char *field_name(enum field field)
{
    return fields[field].name;
}

bool field_is_list(enum field field)
{
    return fields[field].traits & LIST;
}

bool field_is_name(enum field field)
{
    return fields[field].traits & NAME;
}

bool field_check_mappings(const struct strings *mappings, struct error *error)
{
    for (size_t i = 0; i < mappings->count; i++) {
        const char *target = strrchr(mappings->items[i], '=') + 1;
        if (find(target, ALL, FIELD_EXTRA) == FIELD_COUNT) {
            error_set(error, ERROR_USAGE, "cannot map \"%s\": there is no field \"%s\"",
                      mappings->items[i], target);
            return error_hint(
                error,
                "Fields have the canonical column names, such as sender_name, or \"extra\".");
        }
    }
    return true;
}
