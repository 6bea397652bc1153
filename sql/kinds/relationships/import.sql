-- Takes "staged_relationships" and leaves them stored. A relationship has no fields to merge: it is
-- added once, and accession.base_relationships keeps the same file from undoing its removal by hand.

-- For an export's stamp; see exports/stamps.sql.
create function accession.relationship_tokens(person_ref text, related_ref text, type text) returns text[]
language sql immutable as $$
    select array[accession.token('person_id', person_ref), accession.token('related_person_id', related_ref),
                 accession.token('type', type)]
$$;

-- A tree's number means the person whom its own row turned out to be, and another may have that key.
create procedure accession.follow_trees_numbers()
language plpgsql set enable_nestloop = off as $$
declare
    side text;
begin
    foreach side in array '{person, related}'::text[] loop
        execute format($sql$
            update staged_relationships s set %I = coalesce(c.id, accession.find('persons', c.key))
            from loose_rows l join key_claims c using (row_no) where c.key <> l.key and l.key = s.%2$I collate "C";

            update staged_relationships s set problem = $1
            from new_questions q
            where s.problem is null and q.kind = 'different_record' and q.detail -> 'row' ->> 'key' = s.%2$I
        $sql$, case side when 'person' then 'person_id' else 'related_person_id' end, side || '_ref')
        using accession._('one of the two is in question; answer that, and drop the file again');
    end loop;
end $$;

create procedure accession.import_relationships(options accession.import_options)
language plpgsql as $$
begin
    -- A deleted person's row was imported once, under the id that they had, and is no news.
    update staged_relationships
    set person_id = coalesce(accession.person_by_ref(person_ref), accession.former_id('persons', person_ref)),
        related_person_id = coalesce(accession.person_by_ref(related_ref), accession.former_id('persons', related_ref)),
        problem = case when person_ref = related_ref then accession._('a person cannot be related to themselves') end
    where problem is null;
    if options.is_person_tree then
        call accession.follow_trees_numbers();
    end if;
    call accession.screen('relationships');
    -- An untouched row of this archive's export is no news either, even if it has been deleted since.
    delete from staged_relationships
    where split_part(as_exported, ' ', 2) in (select accession.own_marks())
      and accession.stamped_tokens(as_exported) = accession.relationship_tokens(person_ref, related_ref, type);
    delete from staged_relationships s using accession.base_relationships b
    where (b.person_id, b.related_person_id, b.type) = (s.person_id, s.related_person_id, s.type);

    with unknown as (
        delete from staged_relationships
        where accession.living_person(person_id) is null or accession.living_person(related_person_id) is null
        returning *)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('no person has the source_ref or id "%s"'),
                                case when accession.living_person(person_id) is null then person_ref else related_ref end)
    from unknown;

    -- Two who have been merged into one are related no more.
    delete from staged_relationships where person_id = related_person_id;

    declare
        links jsonb[] := array(
            select distinct jsonb_build_object('person_id', person_id, 'related_person_id', related_person_id, 'type', type)
            from staged_relationships);
    begin
        insert into row_tally (created) select count(*) from accession.insert_rows('person_relationships', links);
        perform accession.insert_rows('accession.base_relationships', links);
    end;
end $$;
