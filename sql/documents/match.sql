-- Takes a "staged" catalogue and tells its rows apart. Leaves the new ones in "pending", the
-- changed ones in "revised" and "proposals", and the names to be read in "person_words".

call accession.screen();

-- A key repeated with other cells: KEY~2 and so on, leaving the file's own KEY~2 as it is.

create temp table second_keys (row_no integer, first_key text);
do $$
begin
    while exists (select from repeats) loop
        insert into second_keys select row_no, key from repeats;
        update staged s
        set key = s.key || repeat('~' || r.variant, case when taken.key is null then 1 else 2 end), key_is_id = false
        from repeats r left join staged taken on taken.key = r.key || '~' || r.variant
        where r.row_no = s.row_no;
        call accession.find_repeats();
    end loop;
end $$;

call accession.find_missing('documents');

-- New or changed

call accession.find_pending('documents');

create temp table revised (like pending);
with moved as (
    delete from pending
    where remembered or key_is_id or scan is not null
       or (octet_length(key) = 36 and accession.find('documents', key) is not null)
    returning *)
insert into revised select * from moved;
with moved as (delete from pending p using documents d where d.source_ref = p.key returning p.*)
insert into revised select * from moved;
analyze revised (row_no);

-- One look at the new rows, which spares the steps that they give nothing to do.
create temp table survey as
select count(*) as rows, min(row_no) as first_row, max(row_no) as last_row,
       count(*) filter (where has_new_word) = (select with_new_words from tally) as has_first_uses,
       max(coalesce(cardinality(receivers), 0) + coalesce(cardinality(tags), 0)) as most_entries,
       bool_or(cardinality(senders) > 1) as has_co_senders,
       bool_or(transcription <> '') as has_transcriptions,
       bool_or(date_doubt is not null) as has_date_doubts
from pending;

insert into proposals (row_no, line, key, key_is_id, fingerprint, id, fields)
select row_no, line, key, key_is_id, fingerprint, accession.find('documents', key),
       accession.given(jsonb_build_object(
           'title', title, 'sender_text', sender_text, 'receiver_text', receiver_text, 'place', place,
           'summary', summary, 'box', box, 'folder', folder,
           'original_filename', scan[1], 'file_hash', scan[2], 'file_path', scan[3]))
       || accession.given_date('date_start', 'date', date_start, date_end, date_precision, date_text)
       || accession.flat(jsonb_build_object('extra', extra))
from revised order by row_no;
call accession.claim('documents');

-- Set aside while the persons and tags that they need go through the merge.
create temp table revisions as select * from proposals;
truncate proposals;
analyze revisions (row_no, id);

-- A word that the row had last time keeps the meaning it had then, whoever has appeared since.
-- A bare name also keeps the meaning that it had beside an id.
create temp table revised_entries as
select r.row_no, l.list, e.slot, e.place, e.said, known.key is not null as is_known,
       coalesce(known.key, e.said) as word, (known.value #>> '{}')::uuid as target_id
from revised r
join revisions p using (row_no)
cross join lateral (values ('senders', 0, r.senders), ('receivers', 1, r.receivers), ('tags', 0, r.tags))
                   l (list, list_no, entries)
cross join accession.entries(r.row_no, l.list_no, l.entries) e
left join lateral (select * from jsonb_each((p.base).said -> l.list) was
                   where not p.is_new and e.said in (was.key, accession.name_in(was.key))
                   order by was.key = e.said desc limit 1) known on true;
analyze revised_entries;

-- As accession.entries() gives them, but without a nested loop over what may be millions of rows.
create temp view fresh_entries as
select list, new_id, row_no, line, has_new_word, slot, accession.place(row_no, list_no, slot) as place, said
from (select 'senders' as list, 0 as list_no, new_id, row_no, line, has_new_word,
             generate_series(1, cardinality(senders)) as slot, unnest(senders) as said
      from pending
      union all
      select 'receivers', 1, new_id, row_no, line, has_new_word,
             generate_series(1, cardinality(receivers)), unnest(receivers)
      from pending
      union all
      select 'tags', 0, new_id, row_no, line, has_new_word, generate_series(1, cardinality(tags)), unnest(tags)
      from pending) entry;

create temp view uses as
select list, said, place, has_new_word from fresh_entries
union all
select list, said, place, true from revised_entries where not is_known;

-- The reader marks each row that may be the first to use a word. If all those are still here, the
-- other rows have nothing to add.
create temp view first_uses as select * from uses where has_new_word or not (select has_first_uses from survey);

create temp view person_uses as select said, place from uses where list <> 'tags';
create temp view tag_uses as select said, place from uses where list = 'tags';

create temp table person_words as select said, min(place) as since from first_uses where list <> 'tags' group by said;
create temp table tag_words as select said, min(place) as since from first_uses where list = 'tags' group by said;

-- Filled by the program, once for each distinct name.
create temp table name_readings (
    name        text collate "C",
    verdict     text,
    person_type text,
    first_name  text,
    last_name   text,
    maiden_name text
);
