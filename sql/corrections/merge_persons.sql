-- Merging persons: the rows of "corrections_due" whose action is "merge".

-- No survivor is itself merged away.
create procedure accession.merge_persons()
language plpgsql as $$
#variable_conflict use_variable
declare
    link record;
    merged uuid[] := array(select id from corrections_due where action = 'merge' and relation = 'persons');
    survivors uuid[] := array(select survivor_id from corrections_due where action = 'merge' and relation = 'persons');
    left_behind regclass[];
begin
    perform from persons where id = any (merged || survivors) order by id for update;

    for link in select * from accession.foreign_keys_to('persons')
                where is_accessible and column_name is not null and referrer <> 'person_relationships'::regclass loop
        call accession.move_references('persons', link.referrer, link.column_name, link.target_name);
    end loop;

    -- Both ends may move at once, and nobody is related to themselves.
    perform accession.insert_rows('person_relationships', array(
        select (to_jsonb(r.*) - array(select name from accession.columns_of('person_relationships') where is_serial))
               || to_jsonb(moved.*)
        from person_relationships r
        left join unnest(merged, survivors) a (id, survivor_id) on a.id = r.person_id
        left join unnest(merged, survivors) b (id, survivor_id) on b.id = r.related_person_id
        cross join lateral (select coalesce(a.survivor_id, r.person_id) as person_id,
                                   coalesce(b.survivor_id, r.related_person_id) as related_person_id) moved
        where (r.person_id = any (merged) or r.related_person_id = any (merged))
          and moved.person_id <> moved.related_person_id));

    -- A relationship that was imported, and removed by hand since, stays removed for the survivor.
    perform accession.insert_rows('accession.base_relationships', array(
        select jsonb_build_object('person_id', coalesce(a.survivor_id, r.person_id), 'type', r.type,
                                  'related_person_id', coalesce(b.survivor_id, r.related_person_id))
        from accession.base_relationships r
        left join unnest(merged, survivors) a (id, survivor_id) on a.id = r.person_id
        left join unnest(merged, survivors) b (id, survivor_id) on b.id = r.related_person_id
        where coalesce(a.id, b.id) is not null));

    -- Nobody is their own co-sender.
    perform accession.delete_rows('document_co_senders', array(
        select to_jsonb(c.*) from document_co_senders c join documents d on d.id = c.document_id and d.sender_id = c.person_id
        where c.person_id = any (survivors)));

    perform accession.update_rows('accession.merged_persons', array(
        select jsonb_build_object('id', earlier.id, 'survivor_id', m.survivor_id)
        from accession.merged_persons earlier
        join unnest(merged, survivors) m (id, survivor_id) on m.id = earlier.survivor_id));
    perform accession.insert_rows('accession.merged_persons', array(
        select jsonb_build_object('id', id, 'source_ref', p.source_ref, 'alias', p.alias, 'survivor_id', m.survivor_id,
                                  'name', accession.full_name(p.first_name, p.last_name))
        from persons p join unnest(merged, survivors) m (id, survivor_id) using (id)));

    insert into audit_log (kind, payload)
    select 'PERSON_MERGED', jsonb_build_object(
               'person', to_jsonb(p.*), 'survivor_id', m.survivor_id, 'import', accession.current_import())
    from persons p join unnest(merged, survivors) m (id, survivor_id) using (id) order by id;

    left_behind := accession.delete_journaled('persons', 't.id = any ($1)', merged);
    if left_behind <> '{}' then
        raise '%', format(accession._('rows in %s refer to the person, and cannot be moved to the survivor'),
                          array_to_string(left_behind, ', '))
        using hint = accession._('Move them there first, or grant the rights to select, insert and update.');
    end if;
end $$;
