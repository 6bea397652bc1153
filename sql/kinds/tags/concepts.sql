-- Takes SKOS statements in "staged_concepts", and imports each concept as a tag.

create procedure accession.import_concepts(options accession.import_options)
language plpgsql as $$
begin
    analyze staged_concepts (key, predicate, object);
    insert into staged_concepts (row_no, line, key, predicate, object, language)
    select node.row_no, node.line, node.key, 'label', literal.object, literal.language
    from staged_concepts node join staged_concepts literal on literal.key = node.object
    where node.predicate = 'label_node' and literal.predicate = 'literal';
    call accession.open_work_tables('staged_tags');

    with concept as (
        -- Only concepts are broader and narrower, so one with a label need not say what it is.
        select key, min(row_no) as first, min(line) as line
        from staged_concepts
        left join (select distinct unnest(array[key, object]) as key, true as is_linked
                   from staged_concepts where predicate = 'broader') linked using (key)
        where predicate = 'concept' or (predicate = 'label' and is_linked)
        group by key, case when key = '' then row_no end
    ), label as (
        -- Without the wanted language, the choice must not depend on the order of the file.
        select distinct on (key) key, object as name
        from staged_concepts
        where predicate = 'label' and object <> ''
        order by key, (lower(language) = lower(options.language)) is true desc,
                 (split_part(lower(language), '-', 1) = lower(options.language)) is true desc,
                 coalesce(language, '') collate "C", object
    ), broader as (
        select s.key, array_agg(distinct s.object order by s.object) as parents
        from staged_concepts s left join concept c on c.key = s.object
        where s.predicate = 'broader' and (c.key is not null or accession.find('tags', s.object) is not null)
        group by s.key
    )
    -- Of several parents, the lowest URI is taken.
    insert into staged_tags (row_no, line, fingerprint, problem, key, key_is_id, name, parent, parents)
    select row_number() over (order by first), line, md5(row(shown, parents)::text)::uuid,
           case when key = '' then accession._('the concept has no URI')
                when octet_length(key) > 1000 then accession._('the URI is over the limit of 1,000 bytes for keys') end,
           key, false, shown, coalesce(parents[1], ''), parents
    from concept left join label using (key) left join broader using (key),
         coalesce(name, substring(key from '([^/#]+)[/#]*$'), key) shown;

    call accession.import_tags(options);
end $$;
