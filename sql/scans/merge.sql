-- Takes a "staged" batch of scans, whose bytes are in the store, and gives each its document.

update tally set rows = (select count(*) from staged);
with unusable as (delete from staged where problem is not null returning row_no, line, problem)
insert into accession.rejections (row_no, line, cause) select * from unusable;
analyze staged;

select from documents where source_ref in (select key from staged) order by id for update;

-- Attach to the document of that name; else skip known bytes; else make a document.

create temp table placed as
select *, case when named_id is not null and not has_scan and nth_of_name = 1 then 'attach'
               when is_known or nth_of_hash > 1 then 'skip'
               else 'create' end as way
from (select s.*, d.id as named_id, d.file_hash is not null as has_scan,
             accession.full_name(s.first_name, s.last_name) as sender_text,
             row_number() over (partition by s.key order by s.row_no) as nth_of_name,
             row_number() over (partition by s.file_hash order by s.row_no) as nth_of_hash,
             (select true from accession.scans known where known.file_hash = s.file_hash
              union all select true from documents known where known.file_hash = s.file_hash limit 1) is not null
             as is_known
      from staged s left join documents d on d.source_ref = s.key) scan;
delete from placed where way = 'skip';

create temp table arrivals as
select *, case way when 'attach' then named_id else new_id end as id,
       way = 'create' and named_id is null
       and row_number() over (partition by key order by row_no) = 1 as has_own_name,
       -- With no first name there is no sender.
       case when first_name is null then '{}' else accession.senders_named(sender_text, last_name) end as candidates
from placed;

create temp view tag_uses as
select e.said, e.place from arrivals a, accession.entries(a.row_no, 0, a.tags) e where a.way = 'create';
create temp view tag_words as select said, min(place) as since from tag_uses group by said;
call accession.resolve_tags();

-- A file name is no hand edit, so what it says is the base that a catalogue row completes.
insert into proposals (row_no, key, id, is_new, fields)
select row_no, case when has_own_name then key else id::text end, id, true,
       jsonb_build_object('source_ref', case when has_own_name then key end, 'sender_text', sender_text,
                          'sender_id', accession.the_one(candidates), 'original_filename', original_filename,
                          'file_hash', file_hash, 'file_path', file_path)
       || accession.given_date('date_start', 'date', date_start, date_end, date_precision, date_text)
from arrivals where way = 'create';
call accession.merge('documents');

-- The tags of its folders are not in the base, so a catalogue's own tags join them.
insert into edits (relation, operation, data)
select 'document_tags', 'insert', jsonb_build_object('document_id', a.id, 'tag_id', r.target_id)
from arrivals a
cross join accession.entries(a.row_no, 0, a.tags) e
join resolved_tags r on r.said = e.said and e.place between r.since and r.until
where a.way = 'create' and r.target_id is not null;

insert into edits (relation, operation, data, row_no)
select 'documents', 'update', jsonb_build_object(
           'id', id, 'original_filename', original_filename, 'file_hash', file_hash, 'file_path', file_path), row_no
from arrivals where way = 'attach'
union all
select 'accession.scans', 'insert', jsonb_build_object('file_hash', file_hash, 'file_path', file_path), null
from arrivals;
call accession.apply_edits();

-- Questions

delete from arrivals where way = 'attach';

insert into asks (kind, relation, record_id, field, topic, found, detail, candidates)
select case when candidates = '{}' then 'unknown_sender' else 'ambiguous_sender' end, 'documents', id, 'sender_id',
       sender_text, sender_text,
       case when first_name is null then '{}' else jsonb_build_object('last_name', last_name) end, candidates
from arrivals where sender_text is not null and cardinality(candidates) <> 1 order by row_no;

insert into asks (kind, relation, record_id, field, topic, found, detail)
select 'unreadable_date', 'documents', id, 'date', md5(date_text), date_text, jsonb_build_object('reason', date_doubt)
from arrivals where date_doubt is not null order by row_no;

insert into asks (kind, relation, record_id, field, found, candidates)
select 'scan_name_taken', 'documents', id, 'source_ref', key, array[accession.find('documents', key)]
from arrivals where not has_own_name order by row_no;
