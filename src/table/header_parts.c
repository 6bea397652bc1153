#include "table/header_parts.h"

#include <ctype.h>
#include <string.h>

#include "text/text.h"

enum {
    SENDER = 1 << 0,
    RECEIVER = 1 << 1,
    FROM = 1 << 2,
    TO = 1 << 3,
    SOURCE = 1 << 4,
    TARGET = 1 << 5,
    NAME = 1 << 6,
    SURNAME = 1 << 7,
    FORENAME = 1 << 8,
    ID = 1 << 9,
    PLACE = 1 << 10,
    DATE = 1 << 11,
    YEAR = 1 << 12,
    MONTH = 1 << 13,
    DAY = 1 << 14,
    START = 1 << 15,
    END = 1 << 16,
    BOUND = 1 << 17,
    SHELF_MARK = 1 << 18,
    TITLE = 1 << 19,
    SUMMARY = 1 << 20,
    KEYWORDS = 1 << 21,
    BOX = 1 << 22,
    FOLDER = 1 << 23,
    TRANSCRIPTION = 1 << 24,
    FILE_NAME = 1 << 25,
    OBJECT = 1 << 26,
    LOOSE = 1 << 27,
    UNKNOWN = 1 << 28,
};

static const struct {
    unsigned parts;
    const char *words;
} vocabulary[] = {
    {SENDER,
     "sender senders absender absenderin writer writers schreiber schreiberin briefschreiber "
     "expéditeur expediteur afzender schrijver mittente remitente avsender afsender "
     "avsändare brevskriver"},
    {SENDER | LOOSE, "author authors creator creators actor actors by createdby verfasser "
                     "verfasserin autor autorin "
                     "urheber auteur autore forfatter författare"},
    {RECEIVER, "recipient recipients receiver receivers addressee addressees empfänger empfängerin "
               "empfaenger adressat adressatin destinataire ontvanger geadresseerde destinatario "
               "mottaker modtager mottagare"},
    {RECEIVER | LOOSE, "audience"},
    {FROM, "from von van fra från"},
    {TO, "to an bis aan tot til till"},
    {SOURCE, "source"},
    {TARGET, "target"},
    {NAME, "name names namen person persons full nom naam nome nombre navn namn"},
    {SURNAME,
     "surname lastname familyname nachname familienname zuname achternaam cognome apellido "
     "apellidos etternavn efternavn efternamn"},
    {FORENAME,
     "forename forenames firstname givenname vorname vornamen prénom prenom voornaam fornavn "
     "förnamn"},
    {ID, "id ids identifier identifikator identifiant nr no number nummer numéro numero número "
         "gnd viaf"},
    {PLACE, "place places placename location ort lieu plaats luogo lugar sted plats"},
    {PLACE | LOOSE, "address adresse city town stadt ville coverage spatial"},
    {PLACE | FROM, "origin sentfrom absendeort abgangsort entstehungsort ausstellungsort"},
    {DATE, "date dates datum datierung datering dato data fecha created"},
    {YEAR, "year jahr jahrgang année annee jaar anno año år"},
    {MONTH, "month monat mois maand mese mes måned månad"},
    {DAY, "day tag jour dag giorno día"},
    {START, "start begin beginn anfang earliest début"},
    {END, "end ende latest fin"},
    {START | BOUND, "notbefore"},
    {END | BOUND, "notafter"},
    {SHELF_MARK, "cote signatuur segnatura signatura shelfmark"},
    {TITLE, "title titel titre titolo título tittel betreff"},
    {SUMMARY, "summary abstract regest inhalt content contents scope synopsis résumé contenu "
              "samenvatting inhoud riassunto regesto contenuto resumen sammendrag innhold indhold "
              "innehåll"},
    {SUMMARY | LOOSE,
     "description beschreibung beschrijving descrizione descripción beskrivelse beskrivning"},
    {KEYWORDS, "keyword keywords tags subject subjects topic topics thema themen schlagwort "
               "schlagworte schlagwörter sujet sujets motsclés motscles trefwoord trefwoorden "
               "onderwerp soggetti palabrasclave emneord nøkkelord ämnesord"},
    {BOX, "box karton boîte doos scatola caja eske"},
    {FOLDER, "folder mappe dossier map fascicolo carpeta"},
    {TRANSCRIPTION,
     "transcription transcript transkription transcriptie trascrizione transcripción "
     "transkripsjon"},
    {FILE_NAME, "file filename path datei fichier bestand bestandsnaam filnavn filnamn"},
    {OBJECT, "object digital"},
    {LOOSE, "precise note original"},
    {0, "of on the and des der de du la d del di letter letters brief briefes briefs lettre "
        "lettera carta brev item work std when iso written sent writing creation event local "
        "manual access points dc expression component unique l s expédition envoi absende schreib "
        "normiert yyyy mm dd tt jjjj"},
};

/* A header has all the `parts` of its rule, and may have those `beside` them. */
static const struct {
    unsigned parts;
    unsigned beside;
    enum field field;
    enum piece_of_field piece;
} rules[] = {
    {SENDER, NAME | FROM, FIELD_SENDERS, PIECE_NONE},
    {FROM, NAME, FIELD_SENDERS, PIECE_NONE},
    {SOURCE, NAME, FIELD_SENDERS, PIECE_NONE},
    {SENDER | ID, NAME, FIELD_SENDER_IDS, PIECE_NONE},
    {SENDER | FORENAME, 0, FIELD_SENDERS, PIECE_SENDER_FORENAME},
    {SENDER | SURNAME, 0, FIELD_SENDERS, PIECE_SENDER_SURNAME},
    {RECEIVER, NAME | TO, FIELD_RECEIVERS, PIECE_NONE},
    {TO, NAME, FIELD_RECEIVERS, PIECE_NONE},
    {TARGET, NAME, FIELD_RECEIVERS, PIECE_NONE},
    {RECEIVER | ID, NAME, FIELD_RECEIVER_IDS, PIECE_NONE},
    {RECEIVER | FORENAME, 0, FIELD_RECEIVERS, PIECE_RECEIVER_FORENAME},
    {RECEIVER | SURNAME, 0, FIELD_RECEIVERS, PIECE_RECEIVER_SURNAME},
    {PLACE, NAME | SENDER | FROM, FIELD_LOCATION, PIECE_NONE},
    {DATE, SENDER, FIELD_DATE, PIECE_NONE},
    {YEAR, DATE, FIELD_DATE, PIECE_YEAR},
    {MONTH, DATE, FIELD_DATE, PIECE_MONTH},
    {DAY, DATE, FIELD_DATE, PIECE_DAY},
    {DATE | START, 0, FIELD_DATE, PIECE_START},
    {DATE | FROM, 0, FIELD_DATE, PIECE_START},
    {DATE | END, 0, FIELD_DATE, PIECE_END},
    {DATE | TO, 0, FIELD_DATE, PIECE_END},
    {START | BOUND, DATE, FIELD_DATE, PIECE_NOT_BEFORE},
    {END | BOUND, DATE, FIELD_DATE, PIECE_NOT_AFTER},
    {SHELF_MARK, 0, FIELD_INDEX, PIECE_NONE},
    {ID, OBJECT, FIELD_KEY, PIECE_NONE},
    {TITLE, 0, FIELD_TITLE, PIECE_NONE},
    {SUMMARY, 0, FIELD_SUMMARY, PIECE_NONE},
    {KEYWORDS, 0, FIELD_TAGS, PIECE_NONE},
    {BOX, ID, FIELD_BOX, PIECE_NONE},
    {FOLDER, ID, FIELD_FOLDER, PIECE_NONE},
    {TRANSCRIPTION, 0, FIELD_TRANSCRIPTION, PIECE_NONE},
    {FILE_NAME, NAME | OBJECT, FIELD_FILE, PIECE_NONE},
};

/* The words before a colon that only say whose terms these are. */
static const char schemes[] = "dc dct dcterms dublincore bibo schema itemtypemetadata";

static unsigned look_up(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++)
        if (text_is_among(word, vocabulary[i].words))
            return vocabulary[i].parts;
    return UNKNOWN;
}

/* Also of two that are written as one, such as "Absenderort". */
static unsigned parts_of_word(const char *word)
{
    unsigned parts = look_up(word);
    for (size_t at = 4; parts == UNKNOWN && at + 1 < strlen(word); at++) {
        AUTO_FREE char *head = string_slice(word, at);
        unsigned both = look_up(head) | look_up(word + at);
        parts = both & UNKNOWN ? UNKNOWN : both;
    }
    return parts;
}

/* The header less a URI's or a scheme's beginning, and less any numbers. */
static struct strings words_of(const char *header)
{
    const char *colon = strchr(header, ':');
    AUTO_FREE char *before = string_slice(header, colon ? (size_t)(colon - header) : 0);
    AUTO_FREE char *scheme = text_squeeze(before);
    const char *at = colon && text_is_among(scheme, schemes) ? colon + 1 : header;
    for (const char *c = header; strstr(header, "://") && *c; c++)
        if (strchr("/#", *c) && isalpha((unsigned char)c[1]))
            at = c + 1;

    struct strings words = {0};
    for (size_t size; *at; at += size ? size : 1) {
        for (size = 0; isalpha((unsigned char)at[size]) || (signed char)at[size] < 0; size++)
            if (size && isupper((unsigned char)at[size]) && islower((unsigned char)at[size - 1]))
                break;
        AUTO_FREE char *word = string_slice(at, size);
        if (size)
            strings_add(&words, text_squeeze(word));
    }
    return words;
}

struct header_parts header_parts_of(const char *header)
{
    AUTO(strings_free) struct strings words = words_of(header);
    unsigned parts = 0;
    for (size_t i = 0; i < words.count && !(parts & UNKNOWN); i++) {
        /* "last name" and "not before" are one word each. */
        AUTO_FREE char *pair =
            i + 1 < words.count ? string_format("%s%s", words.items[i], words.items[i + 1]) : NULL;
        bool is_pair = pair && look_up(pair) != UNKNOWN;
        parts |= is_pair ? look_up(pair) : parts_of_word(words.items[i]);
        i += is_pair;
    }
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if ((parts & ~(rules[i].beside | LOOSE)) == rules[i].parts)
            return (struct header_parts){rules[i].field, rules[i].piece, (parts & LOOSE) != 0,
                                         parts == FROM || parts == TO,
                                         (parts & (SOURCE | TARGET)) != 0};
    return (struct header_parts){.field = FIELD_EXTRA};
}
