-- Each with the keys of the letters, persons or tags that it is to be shown at.
select w.text, case q.relation when 'transcription_blocks' then 'documents' else q.relation end, q.subject,
       (select json_agg(own.key)
        from unnest(q.record_id || case when starts_with(q.kind, 'possible_duplicate') then q.candidates end) concerned (id),
             lateral (select coalesce(d.source_ref, d.id::text) from documents d
                      where d.id = coalesce((select b.document_id from transcription_blocks b where b.id = concerned.id),
                                            concerned.id)
                      union all select coalesce(p.source_ref, p.id::text) from persons p where p.id = concerned.id
                      union all select coalesce(t.source_ref, t.id::text) from tags t where t.id = concerned.id) own (key)
       ) as keys_json
from accession.open_questions o join accession.questions q using (id), accession.wording(q) w
order by q.id
