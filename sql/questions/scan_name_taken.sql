-- A scan has the name of one that a document has already, with other bytes. That document is the candidate.

create procedure accession.ask_about_taken_scan_names()
language sql as $$
    insert into new_questions (kind, relation, record_id, field, found, candidates)
    select 'scan_name_taken', 'documents', target, 'source_ref', stem, array[name_taken_by]
    from scans_in_hand where target is not null and name_taken_by is not null;
$$;

create function accession.scan_name_taken_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.is_scans_own(q.record_id) and accession.record('documents', q.candidates[1]) is not null
           and document ->> 'source_ref' is not distinct from accession.last_imported('documents', q.record_id) ->> 'source_ref'
$$;

create function accession.scan_name_taken_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('The document "%s" already has another scan of this name, so this one became a new document.'),
               other),
        accession._('Answer "merge" to make it a further scan of that one, or "keep".'), '{merge, keep}',
            candidates => array[other])
    from accession.label('documents', q.candidates[1]) other
$$;

create procedure accession.answer_scan_name_taken(options accession.import_options)
language sql as $$
    call accession.answer_by_merging_documents('scan_name_taken');
$$;
