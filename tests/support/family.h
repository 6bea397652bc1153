/* A small archive: two persons, two letters, a block that mentions both, and two journeys. */
#pragma once

#include "harness.h"

#define PEOPLE "person_id,first_name,last_name\nida,Ida,Lang\nmax,Max,Kurz\n"
#define LETTER_HEADER                                                                              \
    "index,sender_person_id,sender_name,receiver_person_ids,date,location,summary,tags\n"
#define LETTERS                                                                                    \
    LETTER_HEADER "A,ida,Ida Lang,max,1921-03-04,Bonn,first,a|b\nB,max,Max "                       \
                  "Kurz,ida,1921-03-09,Kiel,second,a\n"
#define BLOCKS                                                                                     \
    "index,block,text,mention_person_ids\nA,1,@Ida Lang und @Max Kurz und @Ida "                   \
    "Lang-Berg,ida|max\n"
#define JOURNEYS "journey,position,index,note\nj,1,A,\nk,1,A,worth reading\nk,2,B,\n"
#define SOMEONE_WAITS "select count(*) > 0 from pg_locks where not granted"

static void load_family(void)
{
    RUN(0, "import", put("1.csv", PEOPLE), put("2.csv", LETTERS), put("3.csv", BLOCKS),
        put("4.csv", JOURNEYS));
}

static inline TCase *family_case(Suite *suite)
{
    TCase *tcase = database_case(suite);
    tcase_add_checked_fixture(tcase, load_family, NULL);
    return tcase;
}
