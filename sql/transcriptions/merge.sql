-- Takes "staged" transcription blocks and leaves them stored, with their mentions.

alter table staged add document_id uuid;
update staged set document_id = accession.find('documents', document_ref) where problem is null;

-- A deleted document's rows keep the key they had, and so count as unchanged.
update staged
set key = coalesce(document_id::text, accession.former_id('documents', document_ref)) || '/' || position
where problem is null;
call accession.screen();
call accession.reject_repeats();
call accession.find_pending('transcription_blocks');

with unknown as (
    delete from pending
    where document_id is null or exists (select from unnest(mention_refs) ref where accession.is_stranger(ref))
    returning *)
insert into accession.rejections (row_no, line, cause)
select row_no, line, case
    when document_id is null then format('no document has the source_ref or id "%s"', document_ref)
    else (select format('no person has the source_ref or id "%s"', ref) from unnest(mention_refs) ref
          where accession.is_stranger(ref) limit 1) end
from unknown;

create temp view wanted_blocks as
select row_no, line, fingerprint, document_id, position, text,
       case when mention_refs is not null
            then array(select accession.person_by_ref(ref) from unnest(mention_refs) ref) end as mention_ids
from pending;
call accession.merge_blocks();
