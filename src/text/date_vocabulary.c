#include "text/date_vocabulary.h"

#include <string.h>

#include "text/text.h"

const struct feast feasts[] = {
    {"neujahr neujahrstag newyear newyearsday", 1, 1, 1},
    {"dreikönig dreikönigstag epiphanias epiphany", 1, 6, 1},
    {"lichtmess lichtmeß candlemas", 2, 2, 1},
    {"johanni johannis johannistag", 6, 24, 1},
    {"michaelis michaeli michaelmas", 9, 29, 1},
    {"allerheiligen", 11, 1, 1},
    {"martini martinstag martinmas", 11, 11, 1},
    {"nikolaus nikolaustag", 12, 6, 1},
    {"heiligabend heiligerabend christmaseve", 12, 24, 1},
    {"weihnachten weihnacht christmas xmas noël natale kerstmis", 12, 24, 3},
    {"christmasday", 12, 25, 1},
    {"silvester sylvester newyearseve", 12, 31, 1},
    {"aschermittwoch ashwednesday", 0, -46, 1},
    {"palmsonntag palmarum palmsunday", 0, -7, 1},
    {"gründonnerstag maundythursday", 0, -3, 1},
    {"karfreitag charfreitag goodfriday", 0, -2, 1},
    {"karsamstag", 0, -1, 1},
    {"ostern ostersonntag easter eastersunday pâques pasqua pasen påske", 0, 0, 1},
    {"ostermontag eastermonday", 0, 1, 1},
    {"himmelfahrt christihimmelfahrt ascension ascensionday", 0, 39, 1},
    {"pfingsten pfingstsonntag pentecost whitsun whitsunday pentecôte pinksteren pinse", 0, 49, 1},
    {"pfingstmontag whitmonday", 0, 50, 1},
    {"trinitatis trinitysunday", 0, 56, 1},
    {"fronleichnam corpuschristi", 0, 60, 1},
    {0},
};

/* Bounds include their own date, so "not before" is "after". */
static const struct date_word vocabulary[] = {
    {TOKEN_MONTH, 1,
     "i januar jänner jan jän jany january januarii januarij januarius janvier gennaio gen "
     "januari enero"},
    {TOKEN_MONTH, 2,
     "ii februar feber feb feby february februarii februarij februarius hornung février "
     "fevrier fév febbraio februari febrero"},
    {TOKEN_MONTH, 3,
     "iii märz maerz marz merz mertz mrz mär mar march mch martii martij martius mars marzo "
     "maart mrt marts"},
    {TOKEN_MONTH, 4, "iv april apr apl aprilis avril avr aprile abril"},
    {TOKEN_MONTH, 5, "v mai may maii maij maji maius maggio mag mei maj mayo"},
    {TOKEN_MONTH, 6, "vi juni jun june juny junii junij junius juin giugno giu junio"},
    {TOKEN_MONTH, 7, "vii juli jul july julii julij julius juillet luglio lug julio"},
    {TOKEN_MONTH, 8, "viii august aug augt augusti augustus août aout aoust agosto"},
    {TOKEN_MONTH, 9, "ix september sep septr septbr septembris septembre settembre septiembre"},
    {TOKEN_MONTH, 10,
     "x oktober okt oct octr october oktbr octbr octobris octobre ottobre ott octubre"},
    {TOKEN_MONTH, 11, "xi november nov novr novbr novembris novembre noviembre"},
    {TOKEN_MONTH, 12,
     "xii dezember dez dec decr december dezbr decbr decembris xbr xbre xber xbris décembre "
     "decembre déc dicembre dic desember diciembre"},
    {TOKEN_SEASON, 3,
     "frühling frühjahr spring printemps primavera lente voorjaar vår våren forår foråret"},
    {TOKEN_SEASON, 6, "sommer summer été estate zomer sommeren sommar sommaren"},
    {TOKEN_SEASON, 9,
     "herbst autumn fall automne autunno herfst najaar høst høsten höst hösten efterår "
     "efteråret"},
    {TOKEN_SEASON, 12, "winter hiver inverno vinter vinteren vintern"},
    {TOKEN_PART, 1,
     "anfang anf beginn früh jahresanfang jahresbeginn early beginning début debut "
     "commencement inizio begin begynnelsen begyndelsen början"},
    {TOKEN_PART, 2, "mitte jahresmitte mid middle mi- milieu metà midden medio midten mitten"},
    {TOKEN_PART, 3,
     "ende spät jahresende letztes_drittel late end fin fine eind einde ultimo slutten "
     "slutningen slutet"},
    {WORD_FRACTION, 2, "hälfte halbjahr jahreshälfte half moitié semestre helft halvdel"},
    {WORD_FRACTION, 3, "drittel"},
    {WORD_FRACTION, 4, "viertel quartal vierteljahr quarter trimestre kwartaal kvartal"},
    {TOKEN_NUMBER, 1, "erste erstes ersten erster first premier première eerste første"},
    {TOKEN_NUMBER, 2, "zweite zweites zweiten zweiter second seconde deuxième tweede"},
    {TOKEN_NUMBER, 3, "dritte drittes dritten dritter third troisième"},
    {TOKEN_NUMBER, 4, "vierte viertes vierten vierter fourth quatrième"},
    {TOKEN_CENTURY, 0,
     "jh jhd jhdt jahrh jahrhundert jahrhunderts century centuries siècle secolo eeuw århundre"},
    {TOKEN_BEFORE, 0,
     "vor spätestens nicht_nach am_oder_vor vor_oder_am before bef pre not_after on_or_before ante "
     "avant prima_del voor før före"},
    {TOKEN_AFTER, 0,
     "nach ab seit frühestens nicht_vor am_oder_nach am_oder_kurz_nach after aft since "
     "not_before on_or_after post après apres depuis dopo na etter efter"},
    {TOKEN_OR_EARLIER, 0,
     "oder_früher oder_etwas_früher oder_davor oder_kurz_davor or_earlier or_before ou_avant"},
    {TOKEN_OR_LATER, 0,
     "oder_später oder_etwas_später oder_danach oder_kurz_danach or_later or_after ou_après "
     "ou_plus_tard"},
    {TOKEN_UNTIL, 0, "bis to until till jusqu_au tot til"},
    {TOKEN_AND, 0, "und u oder od bzw and or et ou og och eller"},
    {TOKEN_GAP, 0, "xx uu"},
    {WORD_APPROXIMATE, 0,
     "um ca circa c etwa ungefähr gegen wohl vermutlich vermutl verm vmtl wahrscheinlich "
     "wahrscheinl wahrsch möglicherweise vielleicht evtl kurz bald lange sehr about around "
     "approx approximately probably prob possibly perhaps abt est cal shortly soon vers "
     "environ probablement verso intorno ongeveer omstreeks rond omkring omtrent cirka"},
    {WORD_FILLER, 0,
     "am den dem der des d im in vom von zwischen jahr jahre jahres laufe o_o sic the of on "
     "from between bet le la du de en entre il del tra op van tussen av af fra mellom "
     "mellem mellan anno die mensis"},
    {WORD_WEEKDAY, 0,
     "montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag mo di mi do fr sa so "
     "monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun "
     "lundi mardi mercredi jeudi vendredi samedi dimanche lunedì martedì mercoledì giovedì "
     "venerdì sabato domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag "
     "mandag tirsdag onsdag torsdag fredag lørdag søndag måndag tisdag lördag söndag"},
    {WORD_UNDATED, 0,
     "o_d o_j ohne_datum undatiert undat n_d undated no_date s_d sans_date z_d u_d"},
};

static const char undated[] =
    "od oj sd sa nd na zd ud ohnedatum ohnejahr undatiert undat unbekannt "
    "unknown undated nodate sinedato sansdate senzadata zonderdatum udatert "
    "udateret odaterat ka xxxx xxxxxxxx 0000 00000000";

static bool begins_one_of(const char *word, const char *list)
{
    for (const char *at = list; (at = strstr(at, word)); at++)
        if (at == list || at[-1] == ' ')
            return true;
    return false;
}

const struct date_word *date_word_find(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++)
        if (text_is_among(word, vocabulary[i].words))
            return &vocabulary[i];
    for (size_t i = 0; strlen(word) >= 4 && vocabulary[i].type == TOKEN_MONTH; i++)
        if (begins_one_of(word, vocabulary[i].words))
            return &vocabulary[i];
    return NULL;
}

bool date_word_says_undated(const char *squeezed)
{
    return !*squeezed || text_is_among(squeezed, undated);
}
