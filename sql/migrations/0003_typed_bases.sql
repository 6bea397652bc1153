-- Typed bases in versions, which are also the journal of the merge. They replace the JSON bases,
-- the origins and their resolutions, whose whole history is carried over, so that the imports of
-- earlier releases can still be undone.

-- Imports take turns, so the newest entry of the log is the one that is running.
create or replace function accession.current_import() returns integer
    language sql stable parallel safe
    return (select max(id) from accession.imports);

alter table accession.imports
    -- Of a catalogue or register: what its file's name calls it, and which list it was found to be.
    add list_name text,
    add collection text collate "C",
    -- Of a file that the inbox holds: the first of the changes that it would make.
    add held_changes jsonb,
    -- In words: what a person should know, and what was mended on the way in.
    add warnings text[] not null default '{}',
    add repairs text[] not null default '{}';

update accession.imports i set list_name = stem, collection = coalesce(reading ->> 'collection', stem)
from (select id, regexp_replace(file, '^.*/|( \(\d{1,3}\)|\.rejected)*\.[^./]*$', '', 'g') as stem
      from accession.imports where kind in ('documents', 'persons') and file_hash is not null) named
where named.id = i.id;
create index on accession.imports (list_name) where list_name is not null;

-- What the spellings of a key have in common: those that a spreadsheet makes of a number, such as
-- 007, 7.0 and ="007", and those that tell apart the rows of a repeated key, such as 7~2.
create function accession.key_family(key text) returns text
    language sql immutable parallel safe
    return regexp_replace(regexp_replace(regexp_replace(regexp_replace(key,
        '(~[0-9]+)+$|^="|"$', '', 'g'),
        '(^|:)0*([0-9]+([.,][0-9]+)?)$', '\1\2'),
        '(^|:)([0-9]+)[.,]0+$', '\1\2'),
        '(^|:)([0-9]+)[.,]([0-9]*[1-9])0*$', '\1\2.\3');

-- Whether a key that is no running number differs from its family. Few do, and an index holds those.
create function accession.is_odd_key(key text) returns boolean
    language sql immutable parallel safe
    return case when ascii(key) between ascii('0') and ascii('=') or strpos(key, '~') > 0
                then accession.key_family(key) <> key else false end;

-- Steps are numbered across all imports. One is in "changes", or else a step of the merge.
create sequence accession.steps as integer;

create table accession.merge_steps (
    step      integer primary key,
    import_id integer not null,
    relation  text not null
);
create index on accession.merge_steps (import_id);

-- A name or tag as a catalogue wrote it, with what it meant then. "ref" is the id beside a name:
-- null if the file had no such column. A link that no file has spelt out has no name.
create table accession.words (
    id        integer primary key,
    import_id integer not null,
    name      text collate "C",
    ref       text collate "C",
    type      text,
    target_id uuid
);

-- A version that "created" its record is also the journal of that. One that is "forgotten" is
-- never current, and only says that the one before it was let go.
create type accession.version_action as enum ('created', 'changed', 'forgotten');

-- What every table of bases begins with. It holds no rows itself.
create table accession.base_columns (
    id            uuid not null,     -- of the record, which may be gone: that is why it stays deleted
    fingerprint   uuid,              -- of the row as staged; null if the record was only implied
    step          integer not null,
    previous_step integer,
    row_no        integer,           -- of the file, where it changed a stored record
    action        accession.version_action not null,
    -- Masks of fields, null where the record was created: those that the file changed, those that
    -- were then written to the record, and those that a hand edit stood against.
    changed       integer,
    taken         integer,
    conflicts     integer,
    is_current    boolean not null,
    key           text collate "C",
    collection    text collate "C",  -- the list in which it has had a running number, or no key
    was           jsonb,             -- taken values that the version before does not show
    stored        jsonb              -- what other programs' defaults and triggers made of the record
);

create table accession.base_tags (
    like accession.base_columns,
    source_ref text collate "C",
    name       text,
    parent_id  uuid
);

create table accession.base_persons (
    like accession.base_columns,
    source_ref           text collate "C",
    first_name           text,
    last_name            text,
    alias                text,
    person_type          text default 'PERSON',
    provisional          boolean default false,
    birth_date           date,
    birth_date_end       date,
    birth_date_precision date_precision default 'UNKNOWN',
    birth_date_text      text,
    birth_place          text,
    death_date           date,
    death_date_end       date,
    death_date_precision date_precision default 'UNKNOWN',
    death_date_text      text,
    death_place          text,
    notes                text,
    extra                jsonb default '{}',
    maiden_names         text[],
    other_names          text[]
);

create table accession.base_documents (
    like accession.base_columns,
    -- Ids of words, and a fingerprint of the three lists as the file wrote them.
    lists_fingerprint bigint,
    senders           integer[],
    receivers         integer[],
    tags              integer[],
    source_ref        text collate "C",
    title             text,
    sender_id         uuid,
    sender_text       text,
    receiver_text     text,
    date_start        date,
    date_end          date,
    date_precision    date_precision default 'UNKNOWN',
    date_text         text,
    place             text,
    summary           text,
    box               text,
    folder            text,
    original_filename text,
    file_hash         text collate "C",
    file_path         text,
    extra             jsonb default '{}'
);

create table accession.base_transcription_blocks (
    like accession.base_columns,
    document_id uuid,
    position    integer,
    text        text,
    mentions    uuid[]
);

create table accession.base_journeys (
    like accession.base_columns,
    source_ref text collate "C",
    title      text
);

create table accession.base_journey_items (
    like accession.base_columns,
    journey_id  uuid,
    position    integer,
    document_id uuid,
    note        text
);

-- The relationships that were imported. They have no fields, and are journaled in "changes".
create table accession.base_relationships (
    person_id         uuid,
    related_person_id uuid,
    type              text,
    primary key (person_id, related_person_id, type)
);

-- Carrying over what earlier releases stored

-- Steps were numbered within their import. Step 0 stands for whatever no journal accounts for.
create temp table old_steps on commit drop as
select import_id, step as old_step, (row_number() over (order by import_id, step))::integer as step,
       min(relation) as relation,
       exists (select from accession.imports i where i.id = import_id and undone_by is null) as stands
from accession.changes group by import_id, step;
select setval('accession.steps', coalesce(max(step), 0) + 1, false) from old_steps;
analyze old_steps;

-- Relationships.

insert into accession.base_relationships
select split_part(key, '/', 1)::uuid, split_part(key, '/', 2)::uuid, split_part(key, '/', 3)
from accession.bases where relation = 'person_relationships';
delete from accession.bases where relation = 'person_relationships';

update accession.changes c set relation = 'accession.base_relationships', (key, after) = (
    select link, link from jsonb_build_object(
        'person_id', split_part(c.key ->> 'key', '/', 1), 'related_person_id', split_part(c.key ->> 'key', '/', 2),
        'type', split_part(c.key ->> 'key', '/', 3)) link)
where relation = 'accession.bases' and key ->> 'relation' = 'person_relationships';

-- Walking the journal backwards shows each base as each step left it.

create temp table old_versions (step integer, import_id integer, is_forgotten boolean, like accession.bases) on commit drop;
create index on accession.bases (made_by, made_in);
do $$
declare
    s record;
begin
    for s in select * from old_steps where stands and relation in ('accession.bases', 'accession.first_bases')
             order by step desc
    loop
        if s.relation = 'accession.first_bases' then
            with made as (delete from accession.bases where (made_by, made_in) = (s.import_id, s.old_step) returning *)
            insert into old_versions select s.step, s.import_id, false, * from made;
            continue;
        end if;

        with entry as materialized (
            select c.before, c.after, b as now, jsonb_populate_record(b, c.key || coalesce(c.before, '{}')) as was
            from accession.changes c
            left join lateral (select b from accession.bases b
                               where (b.relation, b.key) = (c.key ->> 'relation', c.key ->> 'key') offset 0) stored on true
            where c.import_id = s.import_id and c.step = s.old_step and c.relation = 'accession.bases'
        ), noted as (
            insert into old_versions
            select s.step, s.import_id, after is null, (case when after is null then was else now end).*
            from entry where after is null or (now).key is not null
        ), removed as (
            delete from accession.bases b using entry
            where before is null and (b.relation, b.key) = ((was).relation, (was).key))
        insert into accession.bases select (was).* from entry where before is not null and (was).fields is not null
        on conflict (relation, key) do update
        set (record_id, fingerprint, fields, links, said)
            = (excluded.record_id, excluded.fingerprint, excluded.fields, excluded.links, excluded.said);
    end loop;
end $$;
insert into old_versions select 0, 0, false, * from accession.bases;

-- An answer let a deleted letter back by covering its origin with an empty base.
update old_versions v set record_id = o.id, is_forgotten = true
from accession.origins o where v.record_id is null and v.relation = 'documents' and o.key = v.key;
delete from old_versions where record_id is null;
analyze old_versions;

-- Words. Their texts were packed as "name<US>id<US>type".

-- A base had each list's words with their targets, and apart from those its links.
create temp table old_entries on commit drop as
select v.step, v.import_id, v.record_id, v.key, l.list, e.*
from old_versions v
cross join (values ('senders', 'document_co_senders', 'person_id'), ('receivers', 'document_receivers', 'person_id'),
                   ('tags', 'document_tags', 'tag_id')) l (list, link_table, target_column)
cross join lateral (
    select array(select (link ->> target_column)::uuid from jsonb_array_elements(v.links -> link_table) link) as linked,
           (v.fields ->> 'sender_id')::uuid as sender_id) base
cross join lateral (
    with said as (select key as said, (value #>> '{}')::uuid as target_id from jsonb_each(v.said -> list)),
    entry as (
        -- An export's word whose link was made by hand was not in the base.
        select * from said
        where list = 'senders' or target_id is null or target_id = any (linked)
           or (list = 'receivers' and not exists (select from persons where id = target_id))
        union all
        select null, id from unnest(linked) id where not exists (select from said where target_id = id)
        union all
        -- The first entry of the senders is no co-sender.
        select null, sender_id where list = 'senders' and linked <> '{}'
           and not exists (select from said where target_id is not distinct from sender_id or target_id <> all (linked)))
    select *, row_number() over (order by target_id is not distinct from sender_id desc,
                                          target_id = any (linked), said) as slot
    from entry) e
where v.relation = 'documents' and not v.is_forgotten;

create temp table old_words on commit drop as
select row_number() over (order by import_id) as id, *
from (select import_id, is_tag, said, target_id, since, until from accession.resolutions
      union all
      select distinct import_id, list = 'tags', said, target_id, null::bigint, null::bigint from old_entries) word;
analyze old_entries, old_words;

insert into accession.words (id, import_id, name, ref, type, target_id)
select id, import_id, case when is_tag then said else parts[1] end, case when not is_tag then parts[2] end,
       case when not is_tag then parts[3] end, target_id
from old_words, string_to_array(said, E'\x1f') parts;

-- Origins become versions that created their documents.

insert into accession.base_documents (
    id, fingerprint, step, action, is_current, key, source_ref, title, sender_id, sender_text, receiver_text,
    date_start, date_end, date_precision, date_text, place, summary, box, folder, extra, senders, receivers, tags)
select o.id, o.fingerprint, s.step, 'created', true, o.key,
       case when not starts_with(o.key, E'\x1f') then o.key end, o.title, o.sender_id, o.sender_text, o.receiver_text,
       o.date_start, o.date_end, o.date_precision, o.date_text, o.place, o.summary, o.box, o.folder, o.extra,
       l.senders, l.receivers, l.tags
from accession.origins o
join old_steps s on s.import_id = o.import_id and s.relation = 'accession.origins'
left join (
    select o.id, array_agg(w.id order by slot) filter (where list = 'senders') as senders,
           array_agg(w.id order by slot) filter (where list = 'receivers') as receivers,
           array_agg(w.id order by slot) filter (where list = 'tags') as tags
    from accession.origins o
    cross join lateral (values ('senders', 0, o.senders), ('receivers', 1, o.receivers), ('tags', 0, o.tags))
                       l (list, list_no, entries)
    cross join unnest(entries) with ordinality e (said, slot)
    join old_words w on (w.import_id, w.is_tag, w.said) = (o.import_id, list = 'tags', e.said)
                    and (o.row_no::bigint << 20) + (list_no << 19) + 63 + (slot << 6) between w.since and w.until
    group by o.id) l using (id);

-- The other bases become versions that wrote nothing: "changes" has what their imports wrote.

create temp table old_lists on commit drop as
select step, record_id, key, jsonb_object_agg(list, ids) as lists
from (select e.step, e.record_id, e.key, e.list, array_agg(w.id order by e.slot) as ids
      from old_entries e
      join old_words w on w.since is null
       and (w.import_id, w.is_tag, coalesce(w.said, ''), coalesce(w.target_id::text, ''))
           = (e.import_id, e.list = 'tags', coalesce(e.said, ''), coalesce(e.target_id::text, ''))
      group by 1, 2, 3, 4) by_list
group by 1, 2, 3;
analyze old_lists;

do $$
declare
    name text;
begin
    foreach name in array '{tags, persons, documents, transcription_blocks, journeys, journey_items}'::text[] loop
        execute format($sql$
            insert into accession.base_%1$s
            select distinct on (v.record_id, v.step) typed.*
            from old_versions v
            left join old_lists l using (step, record_id, key)
            cross join jsonb_populate_record(null::accession.base_%1$s,
                jsonb '{"person_type": "PERSON", "provisional": false, "date_precision": "UNKNOWN",
                        "birth_date_precision": "UNKNOWN", "death_date_precision": "UNKNOWN"}'
                || v.fields || coalesce(l.lists, '{}') || jsonb_build_object(
                    'id', v.record_id, 'key', v.key, 'fingerprint', v.fingerprint, 'step', v.step, 'taken', 0,
                    'action', case when v.is_forgotten then 'forgotten' else 'changed' end,
                    'is_current', not v.is_forgotten,
                    'extra', (select coalesce(jsonb_object_agg(substr(key, 7), value), '{}') from jsonb_each(v.fields)
                              where starts_with(key, 'extra.')),
                    'maiden_names', jsonb_path_query_array(v.links,
                        '$.person_name_aliases[*] ? (@.type != "OTHER").last_name'),
                    'other_names', jsonb_path_query_array(v.links,
                        '$.person_name_aliases[*] ? (@.type == "OTHER").last_name'),
                    'mentions', jsonb_path_query_array(v.links,
                        '$.transcription_block_mentioned_persons[*].person_id'))) typed
            where v.relation = %1$L
            order by v.record_id, v.step, v.is_forgotten;

            analyze accession.base_%1$s;

            -- Where a key went on to another record, the step let go of the first record's base.
            insert into accession.base_%1$s (id, step, action, is_current, key)
            select distinct on (id, next_step) id, next_step, 'forgotten', false, key
            from (select id, key, action, lead(id) over by_key as next_id, lead(step) over by_key as next_step
                  from accession.base_%1$s window by_key as (partition by key order by step)) v
            where next_id <> id and action <> 'forgotten'
              and not exists (select from accession.base_%1$s own where (own.id, own.step) = (v.id, v.next_step));

            update accession.base_%1$s b
            set previous_step = v.previous_step, is_current = b.is_current and v.next_step is null
            from (select id, step, lead(step) over by_record as next_step,
                         case when lag(action) over by_record <> 'forgotten'
                              then lag(step) over by_record end as previous_step
                  from accession.base_%1$s window by_record as (partition by id order by step)) v
            where (b.id, b.step) = (v.id, v.step) and coalesce(v.previous_step, v.next_step) is not null;

            update accession.base_%1$s b set collection = list.collection
            from (select distinct collection, unnest(array[
                      collection || ':',
                      E'\x1f' || left(encode(sha256(convert_to(collection, 'UTF8')), 'hex'), 16) || E'\x1f']) as prefix
                  from accession.imports where kind = %1$L and octet_length(collection) <= 300) list
            where left(split_part(b.key, ':', 1), 18) = left(split_part(prefix, ':', 1), 18) and starts_with(b.key, prefix);

            insert into accession.merge_steps
            select step, import_id, %1$L from old_steps where step in (select step from accession.base_%1$s);

            alter table accession.base_%1$s add primary key (id, step);
            create index on accession.base_%1$s (key) where is_current;
            create index on accession.base_%1$s (step);
        $sql$, name);
    end loop;
end $$;

create index on accession.base_documents (collection) where is_current and collection is not null;
create index on accession.base_persons (collection) where is_current and collection is not null;
create index on accession.base_documents (accession.key_family(key)) where is_current and accession.is_odd_key(key);
create index on accession.base_persons (accession.key_family(key)) where is_current and accession.is_odd_key(key);

delete from accession.changes where relation in ('accession.bases', 'accession.first_bases', 'accession.origins');
update accession.changes c set step = s.step from old_steps s where (s.import_id, s.old_step) = (c.import_id, c.step);

drop table accession.bases, accession.origins, accession.resolutions;
