-- Every combination of base, file and database, for a column and for a key of "extra"; then undo.
create temp table cases as
select row_number() over ()::integer as n, *
from unnest(array['', 'a']) base, unnest(array[null, '', 'a', 'b']) theirs, unnest(array['', 'a', 'b', 'c']) ours;

call pg_temp.begin_import('persons');
insert into staged_persons (row_no, key, fingerprint, notes, extra)
select n, n, pg_temp.id(1), base, jsonb_build_object('k', nullif(base, '')) from cases;
call pg_temp.merge('persons');
update persons set notes = nullif(ours, ''), extra = jsonb_strip_nulls(jsonb_build_object('k', nullif(ours, ''), 'own', 'x'))
from cases where source_ref = n::text;
create temp table edited as table persons;

call pg_temp.begin_import('persons');
insert into staged_persons (row_no, key, fingerprint, notes, extra)
select n, n, pg_temp.id(2), theirs, case when theirs is not null then jsonb_build_object('k', nullif(theirs, '')) end from cases;
call pg_temp.merge('persons');

select pg_temp.expect(c::text, array[coalesce(notes, ''), coalesce(extra ->> 'k', ''), extra ->> 'own'], array[result, result, 'x']),
       pg_temp.expect(c::text, array(select field from accession.open_questions where record_id = p.id order by 1),
                      case when theirs <> base and ours not in (base, theirs) then '{extra.k, notes}' else '{}' end::text[])
from cases c join persons p on source_ref = n::text,
     lateral (select case when theirs <> base and ours = base then theirs else ours end) verdict (result);
select pg_temp.expect('cases', count(*), 32) from cases join persons on source_ref = n::text;

call pg_temp.undo(2);
select pg_temp.expect('rows that undo left changed', count(*), 0) from (table persons except table edited) differing;
