-- Takes "staged" journey items and leaves them stored, in journeys that are made as needed.

alter table staged add journey_ref text;
update staged set journey_ref = key, key = key || '/' || coalesce(position, 0);
call accession.screen();
call accession.reject_repeats();
call accession.find_pending('journey_items');

create temp table items as
select p.*, accession.find('documents', p.document_ref) as document_id, i.id,
       i.document_id as present_document_id, i.note as present_note
from pending p
left join journey_items i on i.journey_id = accession.find('journeys', p.journey_ref) and i.position = p.position;

with faulty as (
    delete from items
    where (document_ref <> '' and document_id is null)
       or (position is not null and document_id is null and coalesce(note, present_note, '') = ''
           and (document_ref = '' or present_document_id is null))
    returning *)
insert into accession.rejections (row_no, line, cause)
select row_no, line, case when document_ref <> '' then format('no document has the source_ref or id "%s"', document_ref)
                          else 'a journey item needs a document or a note' end
from faulty;

-- Journeys. One without a title is called by its key.

insert into proposals (row_no, line, key, key_is_id, id, fields)
select min(row_no) filter (where position is null), min(line), journey_ref, bool_or(key_is_id),
       accession.find('journeys', journey_ref),
       accession.given(jsonb_build_object('title', (array_agg(title order by title = '', row_no))[1]))
from items group by journey_ref order by min(row_no);
call accession.claim('journeys');
update proposals set fields = jsonb_build_object('title', key) || fields where is_new;

create temp table routes as select key as journey_ref, id as journey_id from proposals;
update proposals p set row_no = i.row_no
from (select journey_ref, min(row_no) as row_no from items group by 1) i
where i.journey_ref = p.key and p.row_no is null and not p.is_new;
call accession.drop_echoes('journeys');
call accession.merge('journeys');
call accession.apply_edits();

-- Items

insert into proposals (row_no, line, key, fingerprint, id, fields)
select row_no, line, key, fingerprint, id, accession.given(jsonb_build_object(
           'journey_id', journey_id, 'position', position, 'note', note,
           'document_id', case when document_ref = '' then '' else document_id::text end))
from items join routes using (journey_ref)
where position is not null;
call accession.claim('journey_items');
update proposals set fields = fields - '{journey_id, position}'::text[] where not is_new;

-- Half of an item may have been cleared by hand, so that the file would clear the other half.
with emptied as (
    delete from proposals p using journey_items i
    where i.id = p.id
      and (i.document_id is null and p.fields -> 'note' = 'null' and p.fields -> 'document_id' = (p.base).fields -> 'document_id'
           or coalesce(i.note, '') = '' and p.fields -> 'document_id' = 'null' and p.fields -> 'note' = (p.base).fields -> 'note')
    returning p.row_no, p.line)
insert into accession.rejections (row_no, line, cause)
select row_no, line, 'after an edit by hand, this would leave the item with neither a document nor a note' from emptied;

call accession.drop_echoes('journey_items');
call accession.merge('journey_items');
call accession.apply_edits();
