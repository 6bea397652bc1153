-- A scan's own document is likely a part of another, the candidate. "found" is the scan's name, and
-- "detail" says why:
--   claimed  the candidate has the best claim, but shares it, or the scan is not ours to move
--   near     its source_ref is nearly the scan's name
--   page     it has an earlier page of the same date and sender

-- For the "scans_in_hand", once they are placed. What was asked of them before, and is not now, is closed.
create procedure accession.ask_possible_duplicate_documents()
language plpgsql set enable_seqscan = off as $$
begin
    with alone as materialized (
        select * from scans_in_hand where name_taken_by is null and (is_new_document or accession.is_scans_own(target))
    ), likely as (
        select h.target, h.name, 1 as rank, 'claimed' as why, c.document_id as other
        from alone h join accession.best_claims() c on c.scan_id = h.id
        union all
        select h.target, h.name, 2, 'near', d.id
        from alone h, unnest(h.stem || h.roots) mark, lateral (select * from accession.documents_nearly_marked(mark) offset 0) d
        union all
        select h.target, h.name, 3, 'page', first.target
        from alone h
        join (select distinct on (page_group) page_group, target from scans_in_hand
              where page_group is not null and target is not null
              order by page_group, accession.is_scans_own(target), sort_key, id) first using (page_group)
    ), asked as (
        insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates)
        select 'possible_duplicate_document', 'documents', target, 'id', other, name, jsonb_build_object('why', why),
               array[other]
        from (select *, min(rank) over (partition by target) as best from likely where other <> target) ranked
        where rank = best
          and not exists (select from accession.questions
                          where record_id = target and kind = 'scan_name_taken' and candidates[1] = other offset 0)
        returning record_id, topic)
    update accession.questions set closed_by = accession.current_import()
    where record_id = any (array(select target from alone)) and kind = 'possible_duplicate_document' and closed_by is null
      and (record_id, topic) not in (table asked);
end $$;

create function accession.possible_duplicate_document_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.is_scans_own(q.record_id) and accession.record('documents', q.candidates[1]) is not null
$$;

create function accession.possible_duplicate_document_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(case q.detail ->> 'why'
                   when 'claimed' then accession._('The scan "%s" fits the letter "%s", but is a document of its own.')
                   when 'near' then accession._('The name of the scan "%s" is nearly the shelf mark "%s".')
                   else accession._('The scan "%s" may be a further page of "%s".') end, q.found, other),
        format(accession._('Answer "merge" to make it a scan of "%s", or "keep".'), other), '{merge, keep}',
            candidates => array[other])
    from accession.label('documents', q.candidates[1]) other
$$;

-- Also for scan_name_taken. A document can be merged into only one other.
create procedure accession.answer_by_merging_documents(of_kind text)
language sql as $$
    with doubled as (
        delete from given_answers a
        using (select row_no, line, min(line) over (partition by (q).record_id) as first_line from given_answers
               where word = 'merge' and (q).kind in ('possible_duplicate_document', 'scan_name_taken')) merge
        where merge.row_no = a.row_no and merge.line > first_line and (a.q).kind = of_kind
        returning a.row_no, a.line, first_line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('line %s merges the same document into another'), first_line) from doubled;

    insert into corrections_due (relation, action, id, survivor_id)
    select 'documents', 'merge', (q).record_id, (q).candidates[1] from given_answers
    where (q).kind = of_kind and word = 'merge';
$$;

create procedure accession.answer_possible_duplicate_document(options accession.import_options)
language sql as $$
    call accession.answer_by_merging_documents('possible_duplicate_document');
$$;
