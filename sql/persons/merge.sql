-- Takes a "staged" register and leaves its persons stored, and its corrections for correct.sql.

call accession.screen();
call accession.reject_repeats();
call accession.find_missing('persons');
call accession.find_pending('persons');

-- The row of a person who was merged away changes nothing.
delete from pending p using accession.merged_persons m
where coalesce(m.source_ref, m.id::text) = p.key and accession.find('persons', p.key) is null;

insert into proposals (row_no, line, key, key_is_id, fingerprint, id, fields)
select row_no, line, key, key_is_id, fingerprint, accession.find('persons', key),
       accession.given(jsonb_build_object(
           'first_name', first_name, 'last_name', last_name, 'alias', alias, 'person_type', person_type,
           'provisional', provisional, 'birth_place', birth_place, 'death_place', death_place, 'notes', notes))
       || accession.given_date('birth_date', 'birth_date', birth_date, birth_date_end, birth_date_precision, birth_date_text)
       || accession.given_date('death_date', 'death_date', death_date, death_date_end, death_date_precision, death_date_text)
       || accession.flat(jsonb_build_object('extra', extra))
from pending;
call accession.claim('persons');

-- Both kinds of name alias share a table, so a list that is absent keeps its part of the base.
update proposals p
set links = jsonb_build_object('person_name_aliases', (
        select coalesce(jsonb_agg(distinct link), '[]')
        from (select jsonb_build_object('last_name', name, 'type', 'MAIDEN_NAME') from unnest(s.maiden_names) name
              union all
              select jsonb_build_object('last_name', name, 'type', 'OTHER') from unnest(s.other_names) name
              union all
              select link from jsonb_array_elements((p.base).links -> 'person_name_aliases') link
              where not p.is_new
                and case link ->> 'type' when 'OTHER' then s.other_names else s.maiden_names end is null) names (link)))
from pending s
where s.row_no = p.row_no and coalesce(s.maiden_names, s.other_names) is not null;

-- A tree has years only. One that agrees with the register's day must not blur it.
update proposals p set fields = fields - array(
    select name
    from jsonb_object_keys(p.fields) name, accession.field_of(name) field
    where field in ('birth_date', 'death_date') and p.fields ->> (field || '_precision') = 'YEAR'
      and left((p.base).fields ->> field, 4) = left(p.fields ->> field, 4))
where accession.option('is_person_tree')::boolean and not is_new;

-- A register completes a person whom only a catalogue had named.
update proposals set fields = '{"provisional": false}' || fields
where (base).key is not null and (base).fingerprint is null;
-- An export is no register, and leaves that to a later one.
update proposals set fingerprint = null
where accession.option('is_export')::boolean and (base).key is not null and (base).fingerprint is null;

create temp table registered as select id, row_no, line from proposals;
call accession.drop_echoes('persons');
call accession.merge('persons');
call accession.apply_edits();

-- Questions

insert into asks (kind, relation, record_id, field, topic, found, detail, line)
select 'unreadable_date', 'persons', r.id, d.field, md5(d.written), d.written,
       jsonb_build_object('reason', d.doubt), r.line
from registered r
join pending s using (row_no)
cross join lateral (values ('birth_date', s.birth_date_text, s.birth_date_doubt),
                           ('death_date', s.death_date_text, s.death_date_doubt)) d (field, written, doubt)
where d.doubt is not null;

insert into asks (kind, relation, record_id, field, topic, found, candidates, line)
select 'possible_duplicate_person', 'persons', p.id, 'id', twin.id, name, array[twin.id], r.line
from registered r
join persons p using (id)
cross join accession.full_name(p.first_name, p.last_name) name
cross join lateral (
    select id, provisional from persons
    where accession.fold(accession.full_name(first_name, last_name)) = accession.fold(name)
    union
    select id, provisional from persons where accession.fold(alias) = accession.fold(name)
    union
    select id, provisional from persons where accession.fold(alias) = accession.fold(p.alias)) twin
where twin.provisional and not p.provisional and exists (select from persons where provisional);
