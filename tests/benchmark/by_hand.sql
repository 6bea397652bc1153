-- The script that one would write without accession. It takes the catalogue in the table "s".
analyze s;

insert into documents (source_ref, sender_id, date_start, date_end, date_precision, date_text, place, summary)
select s.index, p.id, s.date::date, s.date::date, 'DAY', s.date, s.location, s.summary
from s left join persons p on p.source_ref = s.sender_person_id
on conflict (source_ref) do update
set sender_id = excluded.sender_id, date_start = excluded.date_start, date_end = excluded.date_end,
    date_text = excluded.date_text, place = excluded.place, summary = excluded.summary;
analyze documents;

insert into document_receivers
select d.id, p.id
from s join documents d on d.source_ref = s.index, string_to_table(s.receiver_person_ids, '|') ref
join persons p on p.source_ref = ref
on conflict do nothing;

insert into document_tags
select d.id, t.id
from s join documents d on d.source_ref = s.index, string_to_table(s.tags, '|') ref
join tags t on t.source_ref = ref
on conflict do nothing;
